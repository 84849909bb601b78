# The libraries for the browser build. They are used as headers (interp/web/fmt.cpp compiles the rest of fmt), and are
# reached through links, because the folder that holds them also holds the C library of this machine.
set(links ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${links})
foreach(library boost fmt nlohmann tao Eigen)
  find_path(${library}_parent ${library} PATHS /usr/include /usr/local/include PATH_SUFFIXES eigen3
            NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH REQUIRED)
  file(CREATE_LINK ${${library}_parent}/${library} ${links}/${library} SYMBOLIC)
endforeach()
include_directories(SYSTEM ${links})
foreach(target Boost::headers Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json taocpp::pegtl)
  add_library(${target} INTERFACE IMPORTED)
endforeach()

# With exceptions by way of JavaScript, every call that may throw leaves WebAssembly, which is many times slower.
add_compile_options(-fwasm-exceptions)
add_link_options(-fwasm-exceptions)
set(MECH_TESTS OFF)
