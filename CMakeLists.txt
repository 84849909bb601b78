cmake_minimum_required(VERSION 3.21)
project(mech VERSION 0.1.0 DESCRIPTION "A language for statics and machine design" LANGUAGES CXX)

option(MECH_WERROR "Treat warnings as errors" OFF)
option(MECH_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(tools/cmake/libraries.cmake)
include(tools/cmake/stage.cmake)

add_subdirectory(grammar)
add_subdirectory(stdlib)
add_subdirectory(interp)
if(NOT EMSCRIPTEN)
  include(tools/cmake/install.cmake)
endif()

if(MECH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
