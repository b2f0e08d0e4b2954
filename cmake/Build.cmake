# Puts the library, under its SONAME, in the build tree.

set(library "${PROJECT_BINARY_DIR}/lib/${soname}")

if(ELIMINANT_PREBUILT_DIR)
  set(built "${ELIMINANT_PREBUILT_DIR}")
  set(cargo_step)
else()
  find_program(ELIMINANT_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin")
  find_program(ELIMINANT_M4 m4)
  if(NOT ELIMINANT_CARGO OR NOT ELIMINANT_M4)
    message(FATAL_ERROR "Building Eliminant needs Rust's cargo, and m4 for its own GMP. Install them, "
                        "or set ELIMINANT_PREBUILT_DIR to a folder with ${built_library}.")
  endif()
  string(REGEX REPLACE "^dev$" debug folder "${ELIMINANT_CARGO_PROFILE}")
  set(built "${ELIMINANT_CARGO_TARGET_DIR}/${folder}")
  set(cargo_step COMMAND "${CMAKE_COMMAND}" -E env "ELIMINANT_INSTALL_NAME=@rpath/${soname}"
    "${ELIMINANT_CARGO}" build --locked --profile "${ELIMINANT_CARGO_PROFILE}"
    --manifest-path "${PROJECT_SOURCE_DIR}/Cargo.toml" --target-dir "${ELIMINANT_CARGO_TARGET_DIR}")
  if(NOT ELIMINANT_COMMAND)
    list(APPEND cargo_step --lib --no-default-features)
  endif()
endif()

# Cargo knows best what is stale, so it is asked every time.
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
add_custom_target(eliminant_library ALL ${cargo_step}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${built_library}" "${library}"
  BYPRODUCTS "${library}" USES_TERMINAL VERBATIM)

include("${CMAKE_CURRENT_LIST_DIR}/Targets.cmake")
set(imports "")
if(import_library)
  set(imports "${built}/${import_library}")
endif()
eliminant_add_targets("${library}" "${imports}"
  "${PROJECT_SOURCE_DIR}/include;${PROJECT_SOURCE_DIR}/bindings/cpp/include" GLOBAL)
add_dependencies(Eliminant::eliminant eliminant_library)
