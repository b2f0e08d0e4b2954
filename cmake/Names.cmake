# What the files are called on each system.
#
#   built_library   the library as cargo names it, which is also the name that linkers look for
#   soname          the name under which programs look for it
#   import_library  on Windows, what programs link against
#   command         the command

if(ELIMINANT_PLATFORM MATCHES "windows" OR (WIN32 AND NOT ELIMINANT_PLATFORM))
  set(built_library eliminant.dll)
  set(soname eliminant.dll)
  set(import_library libeliminant.dll.a)
  set(command eliminant.exe)
elseif(ELIMINANT_PLATFORM MATCHES "macos" OR (APPLE AND NOT ELIMINANT_PLATFORM))
  set(built_library libeliminant.dylib)
  set(soname libeliminant.0.dylib)
  set(import_library "")
  set(command eliminant)
else()
  set(built_library libeliminant.so)
  set(soname libeliminant.so.0)
  set(import_library "")
  set(command eliminant)
endif()
