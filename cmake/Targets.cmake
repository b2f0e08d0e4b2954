# The targets that users link: Eliminant::eliminant has the library and the C and C++ headers, and Eliminant::cpp also
# asks for C++17. `imports` is the import library on Windows, and empty elsewhere.

function(eliminant_add_targets library imports includes visibility)
  add_library(Eliminant::eliminant SHARED IMPORTED ${visibility})
  get_filename_component(soname "${library}" NAME)
  set_target_properties(Eliminant::eliminant PROPERTIES
    IMPORTED_LOCATION "${library}" INTERFACE_INCLUDE_DIRECTORIES "${includes}")
  if(imports)
    set_target_properties(Eliminant::eliminant PROPERTIES IMPORTED_IMPLIB "${imports}")
  elseif(APPLE)
    set_target_properties(Eliminant::eliminant PROPERTIES IMPORTED_SONAME "@rpath/${soname}")
  else()
    set_target_properties(Eliminant::eliminant PROPERTIES IMPORTED_SONAME "${soname}")
  endif()
  add_library(Eliminant::cpp INTERFACE IMPORTED ${visibility})
  set_target_properties(Eliminant::cpp PROPERTIES
    INTERFACE_LINK_LIBRARIES Eliminant::eliminant INTERFACE_COMPILE_FEATURES cxx_std_17)
endfunction()
