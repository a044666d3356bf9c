cmake_minimum_required(VERSION 3.25)
project(Consumer CXX)

find_package(CertiBlock 0.1 REQUIRED)

add_executable(consumer main.cc)
target_link_libraries(consumer PRIVATE CertiBlock::checker CertiBlock::client)
