include(CMakeFindDependencyMacro)
find_dependency(TBB)
find_dependency(fmt)
include(${CMAKE_CURRENT_LIST_DIR}/eikopackTargets.cmake)
