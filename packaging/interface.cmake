# The interface for plug-ins: what the program exports to them, and what they build with.
file(GLOB_RECURSE PUBLIC_HEADERS CONFIGURE_DEPENDS include/*.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PUBLIC_HEADERS})

# Exactly what those headers declare.
set(EXPORTED "  ListLength_fields;\n")
foreach(header ${PUBLIC_HEADERS})
  file(READ ${header} text)
  string(REGEX MATCHALL "\n[A-Za-z][A-Za-z0-9_ ]*[ *][a-z_]+\\(" declarations "${text}")
  list(FILTER declarations EXCLUDE REGEX "^\n(static|typedef) ")
  foreach(declaration ${declarations})
    string(REGEX REPLACE ".*[ *]([a-z_]+)\\($" "\\1" name "${declaration}")
    string(APPEND EXPORTED "  ${name};\n")
    target_link_options(ringtree PRIVATE LINKER:--undefined=${name})
  endforeach()
endforeach()
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/exported.list CONTENT "{\n${EXPORTED}};\n")
target_link_options(ringtree PRIVATE LINKER:--dynamic-list=${PROJECT_BINARY_DIR}/exported.list)

# One pkg-config file serves the build folder. The other holds wherever the installation is moved.
set(PC_FOLDER ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig)
string(REPLACE " " "\\ " PC_INCLUDE_FOLDER ${PROJECT_SOURCE_DIR}/include)
configure_file(${CMAKE_CURRENT_LIST_DIR}/ringtree.pc.in ringtree.pc @ONLY)
file(RELATIVE_PATH PC_INCLUDE_FOLDER ${PC_FOLDER} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
string(PREPEND PC_INCLUDE_FOLDER "\${pcfiledir}/")
configure_file(${CMAKE_CURRENT_LIST_DIR}/ringtree.pc.in installed/ringtree.pc @ONLY)
file(RELATIVE_PATH PC_FROM_BIN ${CMAKE_INSTALL_FULL_BINDIR} ${PC_FOLDER})
set_property(SOURCE src/cli/new.c APPEND PROPERTY COMPILE_DEFINITIONS
             RINGTREE_PC_FROM_BIN="${PC_FROM_BIN}")

install(DIRECTORY include/ringtree DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES ${PROJECT_BINARY_DIR}/installed/ringtree.pc
        DESTINATION ${CMAKE_INSTALL_DATADIR}/pkgconfig)
# As starting points for variants. The views need this program's own headers.
install(DIRECTORY src/overlays/chord src/overlays/dst src/overlays/gossipsub src/overlays/kademlia
        DESTINATION ${CMAKE_INSTALL_DATADIR}/ringtree PATTERN view EXCLUDE)
