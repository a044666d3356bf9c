# For its headers alone: s3/http.cc loads the library when a bucket is named.
find_package(CURL REQUIRED)
target_include_directories(certiblock_cli SYSTEM PRIVATE ${CURL_INCLUDE_DIRS})
target_link_libraries(certiblock_cli PRIVATE ${CMAKE_DL_LIBS})

target_sources(certiblock_cli PRIVATE
  batch_command.cc
  certifier.cc
  connect.cc
  contents.cc
  heap.cc
  ledger.cc
  log_files.cc
  memory.cc
  metrics.cc
  outage.cc
  pass.cc
  progress.cc
  record.cc
  record_json.cc
  report.cc
  report_command.cc
  run.cc
  s3/bucket.cc
  s3/config.cc
  s3/http.cc
  s3/text.cc
  services.cc
  shard.cc
  store/bucket_scan.cc
  store/bucket_store.cc
  store/disk.cc
  store/folder_results.cc
  store/folder_scan.cc
  store/folder_store.cc
  store/store.cc
  summary.cc
  watcher.cc
  work_options.cc)
