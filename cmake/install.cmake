include(GNUInstallDirs)

# `ragno describe` generates the manual page and the shell completions at install time.
install(CODE "
  set(ragno \"$<TARGET_FILE:ragno>\")
  execute_process(COMMAND \${ragno} describe man COMMAND gzip -9n OUTPUT_FILE \"${PROJECT_BINARY_DIR}/ragno.1.gz\" COMMAND_ERROR_IS_FATAL ANY)
  foreach(shell bash zsh fish)
    execute_process(COMMAND \${ragno} describe \${shell} OUTPUT_FILE \"${PROJECT_BINARY_DIR}/ragno.\${shell}\" COMMAND_ERROR_IS_FATAL ANY)
  endforeach()")

install(TARGETS ragno)
install(TARGETS ragno_sqlite DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(FILES ${PROJECT_BINARY_DIR}/ragno.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/ragno.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ragno)
# Debian's zsh looks in one folder under /usr, and in another under /usr/local.
install(CODE "
  set(folder site-functions)
  if(CMAKE_INSTALL_PREFIX MATCHES /usr$)
    set(folder vendor-completions)
  endif()
  file(INSTALL \"${PROJECT_BINARY_DIR}/ragno.zsh\" DESTINATION \"\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_DATADIR}/zsh/\${folder}\" RENAME _ragno)")
install(FILES ${PROJECT_BINARY_DIR}/ragno.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
install(FILES README.md ARCHITECTURE.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs configs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Ragno project")
set(CPACK_PACKAGE_DESCRIPTION "Ragno crawls a site politely, builds its web graph and a text index, computes
PageRank, and answers searches from the command line, a web page or SQL.
It is one program, and each crawl is one SQLite file.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION web)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "ca-certificates, poppler-data, poppler-utils")
if(TARGET ragno-cluster-rank)
  install(TARGETS ragno-cluster-rank OPTIONAL)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", openmpi-bin")
endif()
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "chromium-headless-shell, mythes-en-us, tzdata")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "sqlite3")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
include(CPack)
