# Links the program statically where it can: loading shared libraries is much of the time of a small script.
option(MECH_STATIC "Link the program statically if that can be done" ON)
include(CheckCXXSourceCompiles)

# cli/fmt.cpp stands in for the archive of fmt, which Debian lacks, and has what this build of this version needs.
if(MECH_STATIC AND fmt_VERSION MATCHES "^9\\." AND CMAKE_CXX_COMPILER_ID STREQUAL GNU
   AND CMAKE_BUILD_TYPE STREQUAL Release AND NOT CMAKE_CXX_FLAGS MATCHES sanitize)
  set(CMAKE_REQUIRED_LINK_OPTIONS -static-pie)
  set(CMAKE_REQUIRED_LIBRARIES ${cmark_flags} ${libedit_STATIC_LDFLAGS})
  check_cxx_source_compiles("#include <histedit.h>\nint main() { el_init(0, 0, 0, 0); }" mech_has_archives)
  set(is_static ${mech_has_archives})
endif()

if(is_static)
  set_property(TARGET mech PROPERTY MECH_HAS_FMT ON)
  set_property(SOURCE cli/fmt.cpp PROPERTY COMPILE_OPTIONS -O2)
  target_link_options(mech PRIVATE -static-pie LINKER:--gc-sections)
  target_link_libraries(mech PRIVATE ${libedit_STATIC_LDFLAGS})
else()
  set_property(SOURCE cli/fmt.cpp PROPERTY HEADER_FILE_ONLY ON)
  target_link_libraries(mech PRIVATE ${libedit_LINK_LIBRARIES})
endif()
