find_package(benchmark REQUIRED)

add_executable(speed_benchmark speed_benchmark.cc)
target_link_libraries(speed_benchmark
  PRIVATE certiblock_optimizer certiblock_project benchmark::benchmark simdjson::simdjson)
