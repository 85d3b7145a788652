# Writes the manual page of PROGRAM into FOLDER, and one for each of its subcommands.
cmake_path(GET PROGRAM FILENAME tool)

function(write_page)
  execute_process(COMMAND ${PROGRAM} ${ARGN} --help-all OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
  set(help "${help}" PARENT_SCOPE)
  string(JOIN "-" name ${tool} ${ARGN})
  string(TOUPPER ${name} title)
  string(REPLACE "\\" "\\e" text "${help}")
  string(REPLACE "-" "\\-" text "${text}")
  string(REPLACE "'" "\\(aq" text "${text}")
  string(REGEX MATCH "^Usage: ([^\n]*)\n(([^\n]+\n)+)\n(.*)\nExample:\n *(.*)$" matched "${text}")
  set(usage "${CMAKE_MATCH_1}")
  set(description "${CMAKE_MATCH_2}")
  set(options "${CMAKE_MATCH_4}")
  set(example "${CMAKE_MATCH_5}")
  string(REGEX REPLACE "\\.[ \n].*" "" summary "${description}")
  string(REPLACE "\n" " " summary "${summary}")
  file(WRITE ${FOLDER}/${name}.1
       ".TH ${title} 1 \"\" \"sdpn ${VERSION}\" \"sdpn manual\"\n"
       ".SH NAME\n${name} \\- ${summary}\n.SH SYNOPSIS\n${usage}\n.SH DESCRIPTION\n${description}"
       ".SH OPTIONS\n.in 0\n.nf\n${options}.fi\n.SH EXAMPLE\n.nf\n${example}.fi\n"
       ".SH EXIT STATUS\n0 done, whatever the verdict; 1 a check found a mismatch; 2 bad input or usage; 3 a limit was reached.\n"
       ".SH SEE ALSO\n.BR sdpn (1),\nand the manual in the package's documentation folder.\n")
endfunction()

write_page()
if(tool STREQUAL "sdpn")
  string(REGEX MATCHALL "\n  [a-z]+( [a-z]+)?  " commands "${help}")
  foreach(command IN LISTS commands)
    separate_arguments(words UNIX_COMMAND "${command}")
    write_page(${words})
  endforeach()
endif()
file(TOUCH ${FOLDER}/${tool}.stamp)
