cmake_minimum_required(VERSION 3.24)
project(eikopack VERSION 0.1.0 DESCRIPTION "Circle packing under travel-time metrics" LANGUAGES CXX)

option(EIKOPACK_BUILD_APPS "Build the command line" ${PROJECT_IS_TOP_LEVEL})
option(EIKOPACK_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(EIKOPACK_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(EIKOPACK_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# Fused multiply-adds would make results differ between processors.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off -fno-math-errno)
if(EIKOPACK_WERROR)
  add_compile_options(-Werror)
endif()

set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE TRUE)
find_package(CGAL 5.5 REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(TBB REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
# Debian ships no CMake package for it.
find_library(EIKOPACK_GEOGRAPHICLIB GeographicLib REQUIRED)

add_subdirectory(lib)
if(EIKOPACK_BUILD_APPS)
  add_subdirectory(apps)
endif()
if(EIKOPACK_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
