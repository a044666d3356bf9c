target_sources(certiblock_cli PRIVATE
  batch_command.cc
  certifier.cc
  ledger.cc
  progress.cc
  record.cc
  report.cc
  report_command.cc
  run.cc
  scan.cc
  shard.cc
  summary.cc
  watcher.cc)
