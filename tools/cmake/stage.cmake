# The settings that all of mech's own code shares.
function(mech_target target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wno-missing-field-initializers
                                           $<$<BOOL:${MECH_WERROR}>:-Werror>)
  # A fused multiply-add rounds differently, and searches must take the same path on every platform.
  target_compile_options(${target} PRIVATE -ffp-contract=off)
  # GCC 12 sees overlapping copies in plain std::string code, and reads of unset members in std::optional.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict -Wno-maybe-uninitialized)
  endif()
endfunction()

# mech_stage(NAME FOLDER [SMALL] [AFTER stage...] [USES library...] [SOURCES generated...])
#
# One stage on the road from text to answers. Its headers are reached as "NAME/header.hpp" through a
# link of its own, so a stage can include only the stages that it comes after.
# A SMALL one is never where the time goes, and is built for size, which is quicker.
function(mech_stage name folder)
  cmake_parse_arguments(STAGE "SMALL" "" "AFTER;USES;SOURCES" ${ARGN})
  get_filename_component(folder ${folder} ABSOLUTE)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(mech_${name} STATIC ${sources} ${STAGE_SOURCES})
  mech_target(mech_${name})
  target_compile_options(mech_${name} PRIVATE $<$<CONFIG:Release>:$<IF:$<OR:$<BOOL:${STAGE_SMALL}>,$<BOOL:${EMSCRIPTEN}>>,-Os,-O2>>)

  set(headers ${PROJECT_BINARY_DIR}/stages/${name})
  file(MAKE_DIRECTORY ${headers})
  file(CREATE_LINK ${folder} ${headers}/${name} SYMBOLIC)
  target_include_directories(mech_${name} PUBLIC $<BUILD_INTERFACE:${headers}>)

  list(TRANSFORM STAGE_AFTER PREPEND mech_)
  target_link_libraries(mech_${name} PUBLIC ${STAGE_AFTER} PRIVATE ${STAGE_USES})
endfunction()
