find_program(GRPC_CPP_PLUGIN grpc_cpp_plugin REQUIRED)

set(generated_dir ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated_dir})
foreach(name types checker optimizer oracle)
  set(stem ${generated_dir}/certiblock/v1/${name})
  list(APPEND protos ${CMAKE_CURRENT_SOURCE_DIR}/certiblock/v1/${name}.proto)
  list(APPEND message_sources ${stem}.pb.cc)
  list(APPEND service_sources ${stem}.grpc.pb.cc)
  list(APPEND headers ${stem}.pb.h ${stem}.grpc.pb.h)
endforeach()
add_custom_command(
  OUTPUT ${message_sources} ${service_sources} ${headers}
  COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=${generated_dir}
          --grpc_out=${generated_dir} --plugin=protoc-gen-grpc=${GRPC_CPP_PLUGIN} ${protos}
  DEPENDS ${protos}
  COMMENT "Generating certiblock.v1")
add_custom_target(certiblock_generated DEPENDS ${headers})

add_library(certiblock_proto STATIC ${message_sources})
set_target_properties(certiblock_proto PROPERTIES
  UNITY_BUILD_UNIQUE_ID CERTIBLOCK_FILE_ID
  UNITY_BUILD_CODE_BEFORE_INCLUDE "#include \"${CMAKE_CURRENT_SOURCE_DIR}/local_names.inc\"")
target_compile_options(certiblock_proto PRIVATE -w)
target_include_directories(certiblock_proto SYSTEM PUBLIC $<BUILD_INTERFACE:${generated_dir}>)
# pkg-config takes ten seconds to find gRPC, but unlike its CMake package it needs no protoc plugins.
target_link_libraries(certiblock_proto PUBLIC
  $<BUILD_INTERFACE:gRPC::grpc++> $<INSTALL_INTERFACE:PkgConfig::GRPC> protobuf::libprotobuf)

# For other programs. The command calls methods by path, so its build does not wait for these.
add_library(certiblock_stubs STATIC ${service_sources})
add_library(CertiBlock::proto ALIAS certiblock_stubs)
target_compile_options(certiblock_stubs PRIVATE -w)
target_link_libraries(certiblock_stubs PUBLIC certiblock_proto)
