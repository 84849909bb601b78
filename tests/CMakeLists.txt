find_package(Catch2 QUIET)
if(NOT Catch2_FOUND)
  message(STATUS "Catch2 is not installed, so the tests are left out")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp unit/*.cpp)
add_executable(mech_tests ${sources})
mech_target(mech_tests)
target_include_directories(mech_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(mech_tests PRIVATE mech_repl mech_course Threads::Threads Catch2::Catch2 fmt::fmt
                                         nlohmann_json::nlohmann_json Eigen3::Eigen Boost::headers)
target_compile_definitions(mech_tests PRIVATE MECH_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                              MECH_PROGRAM="$<TARGET_FILE:mech>")
# The time goes into the library under test, so optimising the tests would only slow the build.
target_compile_options(mech_tests PRIVATE -O0)
add_dependencies(mech_tests mech)

include(Catch)
catch_discover_tests(mech_tests)

find_program(node node)
if(node)
  foreach(name report live)
    add_test(NAME "in a browser: ${name}" COMMAND ${node} ${CMAKE_CURRENT_SOURCE_DIR}/web/${name}_test.js)
    set_tests_properties("in a browser: ${name}" PROPERTIES ENVIRONMENT MECH=$<TARGET_FILE:mech> LABELS browser)
  endforeach()
  # Only tools/web makes what this one needs.
  if(NOT EXISTS ${PROJECT_SOURCE_DIR}/build/web/mech.js)
    set_tests_properties("in a browser: live" PROPERTIES DISABLED ON)
  endif()
endif()

find_program(dpkg dpkg-shlibdeps)
if(dpkg)
  add_test(NAME "the package installs and links" COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/check ${PROJECT_BINARY_DIR})
  set_tests_properties("the package installs and links" PROPERTIES LABELS package RUN_SERIAL ON)
endif()
# This one is here for the linter.
add_executable(mech_outside EXCLUDE_FROM_ALL install/main.cpp)
mech_target(mech_outside)
target_link_libraries(mech_outside PRIVATE mech::mech)

add_library(mech_fuzzer OBJECT EXCLUDE_FROM_ALL fuzz/script_fuzzer.cpp)
mech_target(mech_fuzzer)
target_link_libraries(mech_fuzzer PRIVATE mech_course)
if(CMAKE_CXX_FLAGS MATCHES fuzzer-no-link)
  add_executable(mech_fuzz $<TARGET_OBJECTS:mech_fuzzer>)
  target_link_libraries(mech_fuzz PRIVATE mech_course Threads::Threads -fsanitize=fuzzer)
endif()
