# The libraries that the stages use.
add_library(mech_cmark INTERFACE)
if(EMSCRIPTEN)
  include(tools/cmake/browser.cmake)
else()
  find_package(Boost 1.74 REQUIRED)
  find_package(Eigen3 3.4 REQUIRED NO_MODULE)
  find_package(fmt REQUIRED)
  find_package(nlohmann_json REQUIRED)
  find_package(pegtl 3 REQUIRED)
  find_package(Threads REQUIRED)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(cmark REQUIRED libcmark-gfm)
  # By name, so that the linker may take the archives or the shared libraries.
  target_include_directories(mech_cmark SYSTEM INTERFACE ${cmark_INCLUDE_DIRS})
  set(cmark_flags -L${cmark_LIBDIR} -lcmark-gfm-extensions -lcmark-gfm)
  target_link_libraries(mech_cmark INTERFACE ${cmark_flags})
endif()

# A program that has fmt's functions in itself does not link the library.
add_library(mech_fmt INTERFACE)
target_link_libraries(mech_fmt INTERFACE $<$<NOT:$<BOOL:$<TARGET_PROPERTY:MECH_HAS_FMT>>>:fmt::fmt>)
