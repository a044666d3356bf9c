certiblock_node_test(oracle .)

find_package(benchmark REQUIRED)
add_executable(oracle_benchmark oracle_benchmark.cc)
target_link_libraries(oracle_benchmark PRIVATE certiblock_cli benchmark::benchmark)
# The time is the worker's.
target_compile_options(oracle_benchmark PRIVATE -O0)
