# Has PROGRAM write its man page and its shell completions into the current folder.
foreach(format man bash fish)
  execute_process(COMMAND "${PROGRAM}" help --format ${format}
    OUTPUT_FILE panelbench.${format} RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "panelbench help --format ${format} failed: ${status}")
  endif()
endforeach()
execute_process(COMMAND gzip -9n INPUT_FILE panelbench.man OUTPUT_FILE panelbench.1.gz)
