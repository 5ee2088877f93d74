# Run at each build, with SOURCE and OUTPUT. Writes the C file that names the program's commit.
# git archive fills this in.
set(commit "$Format:%H$")
set(PROGRAM_FILES CMakeLists.txt include src templates)

function(git result)
  execute_process(COMMAND git -C ${SOURCE} ${ARGN} RESULT_VARIABLE status OUTPUT_VARIABLE output
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  set(${result} "${output}" PARENT_SCOPE)
  set(git_status "${status}" PARENT_SCOPE)
endfunction()

set(old "")
if(EXISTS ${OUTPUT})
  file(READ ${OUTPUT} old)
endif()

if(EXISTS ${SOURCE}/.git)
  git(commit rev-parse --verify --quiet HEAD)
  git(changes --no-optional-locks status --porcelain -- ${PROGRAM_FILES})
  if(commit AND changes)
    string(APPEND commit "-modified")
  elseif(commit AND old MATCHES "\"([0-9a-f]+)\"")
    # A sweep starts afresh with a new program, so commits that leave it alone do not rename it.
    set(earlier ${CMAKE_MATCH_1})
    git(ignored merge-base --is-ancestor ${earlier} HEAD)
    if(git_status EQUAL 0)
      git(changes diff --name-only ${earlier} HEAD -- ${PROGRAM_FILES})
      if(NOT changes)
        set(commit ${earlier})
      endif()
    endif()
  endif()
endif()

if(commit MATCHES "^[0-9a-f]+(-modified)?$")
  set(new "const char *const RINGTREE_COMMIT = \"${commit}\";\n")
else()
  set(new "const char *const RINGTREE_COMMIT = 0;\n")
endif()
if(NOT new STREQUAL old)
  file(WRITE ${OUTPUT} "${new}")
endif()
