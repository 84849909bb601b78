# The library that other projects link, and what `cmake --install` and `cpack` lay out.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The stages in one archive, behind the one public header.
set(stages grammar stdlib math system shapes mechanics elaborate solve report worksheet typeset explain figure publish)
list(TRANSFORM stages PREPEND mech_)
list(TRANSFORM stages REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)
add_library(mech_library STATIC ${objects})
add_library(mech::mech ALIAS mech_library)
add_dependencies(mech_library ${stages})
set_target_properties(mech_library PROPERTIES OUTPUT_NAME mech EXPORT_NAME mech LINKER_LANGUAGE CXX)
target_compile_features(mech_library INTERFACE cxx_std_17)
target_include_directories(mech_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/interp/include>
                                                  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(mech_library PRIVATE fmt::fmt ${cmark_flags})

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/mech)
file(WRITE ${PROJECT_BINARY_DIR}/mechConfig.cmake
     "include(CMakeFindDependencyMacro)\nfind_dependency(fmt)\ninclude(\${CMAKE_CURRENT_LIST_DIR}/mechTargets.cmake)\n")
write_basic_package_version_file(mechConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS mech_library EXPORT mechTargets)
install(EXPORT mechTargets NAMESPACE mech:: DESTINATION ${package})
install(FILES ${PROJECT_BINARY_DIR}/mechConfig.cmake ${PROJECT_BINARY_DIR}/mechConfigVersion.cmake DESTINATION ${package})
install(DIRECTORY interp/include/ TYPE INCLUDE)

install(TARGETS mech)
install(FILES ${PROJECT_BINARY_DIR}/mech-pandoc TYPE BIN)
install(FILES integrations/shell/mech.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES integrations/shell/completion.bash RENAME mech
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES integrations/latex/mech.sty DESTINATION ${CMAKE_INSTALL_DATADIR}/texmf/tex/latex/mech)
install(DIRECTORY examples integrations/quarto DESTINATION ${CMAKE_INSTALL_DATADIR}/mech USE_SOURCE_PERMISSIONS)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)
# The notices of what is compiled or linked into the program.
foreach(library libboost-dev libbsd-dev libc6 libcli11-dev libcmark-gfm-dev libedit-dev libeigen3-dev libfmt-dev libtinfo6
                nlohmann-json3-dev tao-pegtl-dev)
  install(FILES /usr/share/doc/${library}/copyright RENAME ${library} DESTINATION ${CMAKE_INSTALL_DOCDIR}/licences OPTIONAL)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The mech authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libfmt-dev, libcmark-gfm-dev, libcmark-gfm-extensions-dev, pandoc, texlive-pictures")
include(CPack)
