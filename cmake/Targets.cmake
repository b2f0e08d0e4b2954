# The targets that users link: Eliminant::eliminant has the library and the C and C++ headers, and Eliminant::cpp also
# asks for C++17.

function(eliminant_add_targets library includes visibility)
  add_library(Eliminant::eliminant SHARED IMPORTED ${visibility})
  get_filename_component(soname "${library}" NAME)
  set_target_properties(Eliminant::eliminant PROPERTIES
    IMPORTED_LOCATION "${library}" IMPORTED_SONAME "${soname}" INTERFACE_INCLUDE_DIRECTORIES "${includes}")
  add_library(Eliminant::cpp INTERFACE IMPORTED ${visibility})
  set_target_properties(Eliminant::cpp PROPERTIES
    INTERFACE_LINK_LIBRARIES Eliminant::eliminant INTERFACE_COMPILE_FEATURES cxx_std_17)
endfunction()
