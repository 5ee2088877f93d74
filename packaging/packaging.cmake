# Install rules and the Debian package.
include(GNUInstallDirs)
include(${CMAKE_CURRENT_LIST_DIR}/interface.cmake)

# The manual takes its options from the program's own help.
add_custom_command(TARGET ringtree POST_BUILD
  COMMAND sh ${CMAKE_CURRENT_LIST_DIR}/make-manual $<TARGET_FILE:ringtree> ringtree.1.gz
  BYPRODUCTS ringtree.1.gz VERBATIM)
set_property(TARGET ringtree APPEND PROPERTY LINK_DEPENDS
  ${CMAKE_CURRENT_LIST_DIR}/make-manual ${CMAKE_CURRENT_LIST_DIR}/ringtree.1.in)
# SimGrid may live outside the system's folders.
set_property(TARGET ringtree PROPERTY INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS ringtree)
install(FILES ${PROJECT_BINARY_DIR}/ringtree.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/ringtree.bash RENAME ringtree
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY platforms deployments DESTINATION ${CMAKE_INSTALL_DATADIR}/ringtree)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(DIRECTORY results DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(DIRECTORY results/ DESTINATION ${CMAKE_INSTALL_DATADIR}/ringtree/experiments OPTIONAL
        FILES_MATCHING PATTERN "*.ini")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "ringtree maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, slurm-client, gcc | c-compiler, make, pkg-config")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Builds distributed spanning trees, Chord rings, Kademlia and GossipSub on simulated
platforms, counts every message, checks the tables, and plots the results.
It includes the headers with which to build further overlays as plug-ins.")
include(CPack)
