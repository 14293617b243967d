# Finds the command, and runs it as a process that an interrupt stops.

pt_command <- function(must_work = TRUE) {
  wanted <- getOption("ptsolve.command", "pt-solve")
  path <- unname(Sys.which(path.expand(wanted)))
  if (must_work && !nzchar(path)) {
    fail(
      "the command ", wanted, " was not found. Install it with `cargo install --locked --path .` or ",
      "`pip install .` in a clone of pt-solve. If it is not on the path, name it with ",
      "options(ptsolve.command = \"/path/to/pt-solve\").",
      class = "ptsolve_missing"
    )
  }
  path
}

# Returns the exit code, and the lines of standard output and of standard error.
run_process <- function(arguments, input) {
  command <- pt_command()
  folder <- tempfile("ptsolve")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  names <- c("input", "output", "errors", "script", "pid", "code")
  files <- as.list(stats::setNames(file.path(folder, names), names))

  write_utf8(input, files$input)
  code <- if (.Platform$OS.type == "windows") {
    system2(command, shQuote(arguments), stdin = files$input, stdout = files$output, stderr = files$errors)
  } else {
    run_in_background(c(command, arguments), files)
  }
  list(code = code, output = read_utf8(files$output), errors = read_utf8(files$errors))
}

# On Unix, R takes no interrupt while it waits in `system`. So it starts the command, and then sleeps until
# the exit code appears in a file. Every word is quoted, so the shell expands none.
run_in_background <- function(words, files) {
  quoted <- lapply(files, function(file) shQuote(as_utf8(file)))
  script <- c(
    paste(c(shQuote(as_utf8(words)), "<", quoted$input, ">", quoted$output, "2>", quoted$errors, "&"),
          collapse = " "),
    paste("echo $! >", quoted$pid),
    "wait $!",
    paste("echo $? >", quoted$code)
  )
  write_utf8(script, files$script)
  on.exit(stop_process(files))
  system2("sh", shQuote(files$script), stderr = FALSE, wait = FALSE)
  await_number(files$code)
}

# The command finishes its files on SIGTERM, within two seconds.
stop_process <- function(files) {
  if (is.na(await_number(files$code, seconds = 0))) {
    tools::pskill(await_number(files$pid, seconds = 1), tools::SIGTERM)
    await_number(files$code, seconds = 3)
  }
}

# The number that a file comes to hold, or NA if the time ends first.
await_number <- function(file, seconds = Inf) {
  waited <- 0
  while (!isTRUE(file.size(file) > 0)) {
    if (waited >= seconds) {
      return(NA_integer_)
    }
    pause <- min(0.001 + waited / 10, 0.05)
    Sys.sleep(pause)
    waited <- waited + pause
  }
  as.integer(readLines(file))
}

# In a C locale, `enc2utf8` would garble text that is UTF-8 already.
as_utf8 <- function(text) {
  is_other <- !validUTF8(text) | Encoding(text) == "latin1"
  text[is_other] <- enc2utf8(text[is_other])
  Encoding(text) <- "UTF-8"
  text
}

write_utf8 <- function(lines, file) {
  writeLines(as_utf8(lines), file, useBytes = TRUE)
}

read_utf8 <- function(file) {
  readLines(file, encoding = "UTF-8", warn = FALSE)
}
