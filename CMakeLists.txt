# Builds the library with cargo, and offers it as Eliminant::eliminant: to a parent project through FetchContent, and to
# others by installing a CMake package and a pkg-config file.

cmake_minimum_required(VERSION 3.16...3.31)
file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(Eliminant VERSION ${version} DESCRIPTION "Exact polynomial elimination" LANGUAGES C)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(ELIMINANT_COMMAND "Build the command as well" ${top_level})
option(ELIMINANT_INSTALL "Install the library, its headers and its bindings" ${top_level})
set(ELIMINANT_CARGO_PROFILE release CACHE STRING "Cargo's profile")
set(ELIMINANT_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
set(ELIMINANT_PREBUILT_DIR "" CACHE PATH "A folder with the library and the command, to use in the place of cargo")
set(ELIMINANT_LICENSE_DIR "" CACHE PATH "A folder with the texts LGPL-3 and GPL-3, to use in the place of GMP's")
set(ELIMINANT_PLATFORM "" CACHE STRING "That of prebuilt binaries for another system, such as aarch64-macos")

include(cmake/Names.cmake)
include(cmake/Build.cmake)
if(ELIMINANT_INSTALL)
  include(cmake/Install.cmake)
endif()
