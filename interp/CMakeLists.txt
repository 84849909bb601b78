mech_stage(math math USES Boost::headers)
mech_stage(system system AFTER grammar math USES mech_fmt)
mech_stage(shapes shapes SMALL AFTER math)
mech_stage(mechanics mechanics AFTER system shapes USES mech_fmt)
mech_stage(elaborate elaborate AFTER mechanics stdlib USES mech_fmt)
mech_stage(solve solve AFTER system USES Eigen3::Eigen)

add_library(mech_api INTERFACE)
target_include_directories(mech_api INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)

mech_stage(report report AFTER solve mechanics api USES mech_fmt nlohmann_json::nlohmann_json)
mech_stage(worksheet worksheet AFTER report elaborate USES mech_fmt)
set_property(SOURCE worksheet/run.cpp PROPERTY COMPILE_DEFINITIONS MECH_VERSION="${PROJECT_VERSION}")

mech_stage(typeset typeset SMALL AFTER grammar USES mech_fmt mech_cmark)
set_property(SOURCE typeset/commonmark.cpp PROPERTY HEADER_FILE_ONLY ${EMSCRIPTEN})
mech_stage(explain explain SMALL AFTER worksheet typeset USES mech_fmt)
mech_stage(figure figure SMALL AFTER explain USES mech_fmt)
mech_stage(publish publish SMALL AFTER figure USES mech_fmt)
mech_stage(course course SMALL AFTER publish USES mech_fmt nlohmann_json::nlohmann_json)

# Outside the browser build, this is there only for the linter.
mech_stage(web web SMALL AFTER course USES mech_fmt nlohmann_json::nlohmann_json)
set_property(TARGET mech_web PROPERTY EXCLUDE_FROM_ALL ON)
if(EMSCRIPTEN)
  add_executable(core $<TARGET_OBJECTS:mech_web>)
  target_link_libraries(core PRIVATE mech_course)
  target_link_options(core PRIVATE -Os --no-entry -sMODULARIZE -sEXPORT_NAME=createCore -sENVIRONMENT=worker -sFILESYSTEM=0
                      -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=1GB -sDYNAMIC_EXECUTION=0
                      -sEXPORTED_FUNCTIONS=_mech_reply,_malloc,_free -sEXPORTED_RUNTIME_METHODS=allocateUTF8,UTF8ToString)
  set(imports ${PROJECT_SOURCE_DIR}/web/imports.js)
  target_link_options(core PRIVATE "SHELL:--js-library \"${imports}\"")
  set_property(TARGET core PROPERTY LINK_DEPENDS ${imports})
  return()
endif()

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
find_package(CLI11 REQUIRED)
pkg_check_modules(libedit REQUIRED libedit)

mech_stage(analysis analysis SMALL AFTER worksheet USES mech_fmt)
mech_stage(repl repl SMALL AFTER analysis USES mech_fmt)

mech_stage(cli cli SMALL AFTER repl course USES CLI11::CLI11 mech_fmt)
target_include_directories(mech_cli SYSTEM PRIVATE ${libedit_INCLUDE_DIRS})
# The linker keeps the first copy of each template, so the stages that are built for speed come first.
set(fast math grammar system mechanics elaborate solve report worksheet)
list(TRANSFORM fast REPLACE ".+" "$<TARGET_OBJECTS:mech_\\0>")
add_executable(mech ${fast} $<TARGET_OBJECTS:mech_cli>)
target_link_libraries(mech PRIVATE mech_repl mech_course Threads::Threads)
include(${PROJECT_SOURCE_DIR}/tools/cmake/static.cmake)
add_custom_command(TARGET mech POST_BUILD
                   COMMAND ${CMAKE_COMMAND} -E create_symlink mech $<TARGET_FILE_DIR:mech>/mech-pandoc)
