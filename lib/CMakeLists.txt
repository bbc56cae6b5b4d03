file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(eikopack STATIC ${sources})
add_library(eikopack::eikopack ALIAS eikopack)
set_target_properties(eikopack PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_features(eikopack PUBLIC cxx_std_20)
target_compile_options(eikopack PRIVATE -fno-semantic-interposition)
target_include_directories(eikopack PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE src)
target_link_libraries(eikopack PRIVATE
  $<LINK_ONLY:CGAL::CGAL> Boost::headers Eigen3::Eigen TBB::tbb fmt::fmt nlohmann_json::nlohmann_json
  ${EIKOPACK_GEOGRAPHICLIB})

# Reading and writing take a small part of any run, and compile in half the time this way.
set(io_sources ${sources})
list(FILTER io_sources INCLUDE REGEX "/src/io/[^/]*$")
set_source_files_properties(${io_sources} PROPERTIES COMPILE_OPTIONS -O1)

# Interval arithmetic switches the rounding mode, which the optimiser has to respect. The flag is slow, so
# only sources named *_exact.cpp get it, and only those may include CGAL or Boost.Interval.
list(FILTER sources INCLUDE REGEX "_exact\\.cpp$")
set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS "-frounding-math;-O2")
