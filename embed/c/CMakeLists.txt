# Builds the C library with Cargo, and installs it with its header, c4.pc and a CMake package. Through
# add_subdirectory it gives the same targets as that package: c4::c4, and c4::shared except on a chip.
cmake_minimum_required(VERSION 3.16)

file(STRINGS include/c4.h version REGEX "^#define C4_VERSION_(MAJOR|MINOR|PATCH) ")
string(REGEX REPLACE "#define C4_VERSION_[A-Z]+ " "" version "${version}")
string(REPLACE ";" "." version "${version}")
project(c4 VERSION ${version} LANGUAGES NONE)

set(C4_TARGET "" CACHE STRING "Rust's name for another target, such as thumbv6m-none-eabi")
set(C4_LIBRARY_DIR "" CACHE PATH "A folder with the libraries already built, so that Cargo is not run")
set(CMAKE_INSTALL_LIBDIR lib CACHE STRING "The folder for libraries, below the prefix")
get_filename_component(root "${CMAKE_CURRENT_SOURCE_DIR}/../.." ABSOLUTE)

if(IS_ABSOLUTE "${CMAKE_INSTALL_LIBDIR}")
  message(FATAL_ERROR "c4's package can be moved, so CMAKE_INSTALL_LIBDIR must be relative, as lib64 is")
endif()
if(CMAKE_CROSSCOMPILING AND NOT C4_TARGET)
  message(FATAL_ERROR "c4 cannot tell the target; name it, as in -DC4_TARGET=thumbv6m-none-eabi")
endif()

set(target "${C4_TARGET}")
if(NOT target)
  execute_process(COMMAND rustc --print host-tuple OUTPUT_VARIABLE target
                  OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()
if(NOT target)
  message(FATAL_ERROR "Building c4 needs Rust. Install it, or use find_package on a release's archive")
endif()

# The names that Rust gives its libraries, and what its standard library needs of the system.
set(C4_STATIC libc4.a)
set(C4_SHARED "")
set(C4_IMPORT "")
set(C4_SYSTEM_LIBRARIES "")
set(features "")
if(target MATCHES "-none-")
  set(features --no-default-features)
elseif(target MATCHES "-windows-")
  set(C4_SHARED c4.dll)
  set(C4_IMPORT libc4.dll.a)
  set(C4_SYSTEM_LIBRARIES ntdll userenv ws2_32 dbghelp)
  if(target MATCHES "-msvc$")
    set(C4_STATIC c4.lib)
    set(C4_IMPORT c4.dll.lib)
  endif()
elseif(target MATCHES "-apple-")
  set(C4_SHARED libc4.dylib)
else()
  set(C4_SHARED libc4.so)
  set(C4_SYSTEM_LIBRARIES pthread dl m)
endif()

set(cargo_arguments --locked --release -p c4-c ${features})
if(C4_LIBRARY_DIR)
  set(built "${C4_LIBRARY_DIR}")
  set(build "${CMAKE_COMMAND}" -E true)
elseif(C4_TARGET)
  set(built "${root}/target/cross/${target}/release")
  set(build "${root}/embed/cross" ${target} ${cargo_arguments})
else()
  set(built "${root}/target/release")
  set(build cargo build --target-dir "${root}/target" ${cargo_arguments})
endif()
add_custom_target(
  c4_cargo ALL
  COMMAND ${build}
  BYPRODUCTS "${built}/${C4_STATIC}"
  WORKING_DIRECTORY "${root}"
  COMMENT "Building the c4 library"
  USES_TERMINAL VERBATIM)

configure_file(cmake/c4Targets.cmake.in c4Targets.cmake @ONLY)
include("${CMAKE_CURRENT_BINARY_DIR}/c4Targets.cmake")
c4_add_targets("${CMAKE_CURRENT_SOURCE_DIR}/include" "${built}" "${built}")
add_dependencies(c4::c4 c4_cargo)

install(FILES include/c4.h DESTINATION include)
install(FILES "${built}/${C4_STATIC}" DESTINATION ${CMAKE_INSTALL_LIBDIR})
if(C4_SHARED)
  add_dependencies(c4::shared c4_cargo)
  if(C4_IMPORT)
    install(FILES "${built}/${C4_IMPORT}" DESTINATION ${CMAKE_INSTALL_LIBDIR})
    install(PROGRAMS "${built}/${C4_SHARED}" DESTINATION bin)
  else()
    install(PROGRAMS "${built}/${C4_SHARED}" DESTINATION ${CMAKE_INSTALL_LIBDIR})
  endif()
endif()

# Both kinds of package find the prefix from their own place, so that an archive unpacks anywhere.
string(REGEX REPLACE "[^/]+" ".." C4_LIBDIR_TO_PREFIX "${CMAKE_INSTALL_LIBDIR}")
list(TRANSFORM C4_SYSTEM_LIBRARIES PREPEND -l OUTPUT_VARIABLE system_flags)
list(JOIN system_flags " " C4_SYSTEM_FLAGS)
configure_file(cmake/c4.pc.in c4.pc @ONLY)
configure_file(cmake/c4Config.cmake.in c4Config.cmake @ONLY)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(c4ConfigVersion.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)

install(FILES "${CMAKE_CURRENT_BINARY_DIR}/c4.pc" DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
foreach(name Config ConfigVersion Targets)
  install(FILES "${CMAKE_CURRENT_BINARY_DIR}/c4${name}.cmake"
          DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/c4)
endforeach()
