# A user's project, which the tests of the install build outside the checkout, beside copies of the quick starts.

cmake_minimum_required(VERSION 3.16)
project(Consumer LANGUAGES C CXX)

if(ELIMINANT_URL)
  include(FetchContent)
  FetchContent_Declare(Eliminant GIT_REPOSITORY "${ELIMINANT_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(Eliminant)
else()
  find_package(Eliminant 0.1 REQUIRED)
endif()

add_executable(in_c quickstart.c)
target_link_libraries(in_c PRIVATE Eliminant::eliminant)
add_executable(in_cpp quickstart.cpp)
target_link_libraries(in_cpp PRIVATE Eliminant::cpp)
