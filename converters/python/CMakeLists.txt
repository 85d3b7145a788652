# Only `pip install` comes here; see pyproject.toml.
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.12 REQUIRED CONFIG)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
pybind11_add_module(sdpn_python MODULE NO_EXTRAS ${sources})
sdpn_unite_by_folder(sdpn_python)
set_target_properties(sdpn_python PROPERTIES OUTPUT_NAME _core)
target_include_directories(sdpn_python PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(sdpn_python PRIVATE SDPN_VERSION="${PROJECT_VERSION}")
# The binding only passes arguments on, and is slow to optimise.
target_compile_options(sdpn_python PRIVATE -O1)
target_link_libraries(sdpn_python PRIVATE sdpn_corpus fmt::fmt Threads::Threads)

# The libraries lie beside the extension. A wheel holds no symbolic links, so their names have no version.
set(packaged sdpn_python sdpn_core sdpn_formats sdpn_corpus)
set_property(TARGET ${packaged} PROPERTY VERSION)
set_property(TARGET ${packaged} PROPERTY SOVERSION)
set_target_properties(${packaged} PROPERTIES INSTALL_RPATH "$ORIGIN" INSTALL_RPATH_USE_LINK_PATH ON)
# A RUNPATH would hide the interpreter's own RPATH. Under conda we would then load the system's libstdc++, which is too
# old for the libraries that are imported after us.
foreach(target IN LISTS packaged)
  target_link_options(${target} PRIVATE LINKER:--disable-new-dtags)
endforeach()
install(TARGETS ${packaged} LIBRARY DESTINATION sdpn COMPONENT python)
