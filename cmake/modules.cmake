set(RAGNO_COMMON_HEADERS <algorithm> <chrono> <functional> <map> <memory> <optional> <span> <string> <unordered_map>
                         <vector> <fmt/format.h>)

# ragno_module(NAME USES targets... LIBRARIES targets... HEADERS headers...)
# One static library from the sources under the current folder. USES are the modules below it, which its
# users see too; LIBRARIES stay private. HEADERS are precompiled, beside the common ones.
function(ragno_module name)
  cmake_parse_arguments(ARG "" "" "USES;LIBRARIES;HEADERS" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(ragno_${name} STATIC ${sources})
  add_library(ragno::${name} ALIAS ragno_${name})
  target_include_directories(ragno_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(ragno_${name} PUBLIC ${ARG_USES} PRIVATE ${ARG_LIBRARIES})
  if(name IN_LIST RAGNO_SANITIZED)
    target_compile_options(ragno_${name} PRIVATE -O0 ${RAGNO_UNOPTIMISED} -g1 -fsanitize=address,undefined
                                                 -fno-sanitize-recover=all)
    target_link_options(ragno_${name} INTERFACE -fsanitize=address,undefined)
  endif()
  list(LENGTH sources count)
  if(count GREATER 6)
    target_precompile_headers(ragno_${name} PRIVATE ${RAGNO_COMMON_HEADERS} ${ARG_HEADERS})
  endif()
endfunction()

# ragno_embed(TARGET FUNCTION FOLDER)
# Defines `std::span<const EmbeddedFile> ragno::FUNCTION()`: the folder's text files, sorted by name.
function(ragno_embed target function folder)
  set(root ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  file(GLOB_RECURSE names CONFIGURE_DEPENDS RELATIVE ${root} ${root}/*)
  foreach(name ${names})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${root}/${name})
    file(READ ${root}/${name} text)
    string(APPEND entries "    {\"${name}\", R\"embedded(${text})embedded\"},\n")
  endforeach()
  configure_file(${PROJECT_SOURCE_DIR}/cmake/embedded.cpp.in ${function}.cpp @ONLY)
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
endfunction()
