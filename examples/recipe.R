# The best harvest from R. It needs jsonlite, and leslie-harvest on the path.

# Runs `leslie-harvest solve` on a file of JSON lines, and returns the lines that it prints.
run_solve <- function(json, flags) {
  command <- Sys.which("leslie-harvest")
  if (command == "") stop("leslie-harvest is not on the path. Install it with npm's --global.")
  files <- tempfile(fileext = c(".json", ".out", ".err"))
  on.exit(unlink(files))
  writeLines(enc2utf8(json), files[1], useBytes = TRUE)
  code <- system2(command, c("solve", flags, shQuote(files[1])), files[2], files[3])
  printed <- readLines(files[2], encoding = "UTF-8")
  if (length(printed) == 0) stop(paste(readLines(files[3], encoding = "UTF-8"), collapse = "\n"))
  if (code != 0) warning(paste(readLines(files[3], encoding = "UTF-8"), collapse = "\n"))
  printed
}

# Without digits = NA, jsonlite keeps four decimals, and writes a fecundity of 0.00004 as 0.
as_json <- function(model) as.character(jsonlite::toJSON(model, digits = NA))

# Gives the yield, its status, the warnings, the harvest as a data frame, and the best rule.
best_harvest <- function(model) {
  printed <- run_solve(as_json(model), c("--json", "--rules"))
  answer <- jsonlite::fromJSON(paste(printed, collapse = "\n"), simplifyMatrix = FALSE)
  for (text in answer$warnings$text) warning(text, call. = FALSE)
  harvest <- data.frame(
    group = rep(answer$groups, lengths(answer$harvest)),
    class = unlist(if (is.null(answer$labels)) answer$ages else answer$labels),
    harvest = unlist(answer$harvest),
    stock = unlist(answer$stock)
  )
  # If minimum ages yield the same to within the search's accuracy, the last one is the best.
  rules <- answer$rules
  rule <- rules[max(which(rules$yield >= max(rules$yield) * (1 - 2e-11))), ]
  list(
    yield = answer$objective, status = answer$status, warnings = answer$warnings$text,
    harvest = harvest, rule = rule
  )
}

# Solves a list of models in one process. A model that is refused gets its error, and no yield.
best_yields <- function(models) {
  printed <- run_solve(vapply(models, as_json, ""), "--batch")
  answers <- lapply(printed, jsonlite::fromJSON)
  stopifnot(length(answers) == length(models))
  column <- function(key) sapply(answers, function(a) if (is.null(a[[key]])) NA else a[[key]])
  warnings <- sapply(answers, function(a) paste(a$warnings$text, collapse = " "))
  data.frame(
    yield = column("objective"), status = column("status"), error = column("error"), warnings
  )
}

# From a data frame. The survival of the last age is that of a plus group, or else 0.
life_table <- data.frame(
  age = 1:4,
  survival = c(0.5, 0.6, 0.7, 0),
  fecundity = c(0, 1, 3, 5),
  weight = c(0.2, 0.6, 1.2, 1.8)
)
table_model <- function(table, capacity) {
  list(groups = list(list(
    firstAge = table$age[1],
    survival = head(table$survival, -1),
    plusGroupSurvival = tail(table$survival, 1),
    fecundity = table$fecundity,
    value = table$weight,
    recruitment = list(type = "beverton-holt", slope = 1, capacity = capacity)
  )))
}
result <- best_harvest(table_model(life_table, capacity = 1000))
cat(sprintf("Yield %.4f, %s\n", result$yield, result$status))
cat(sprintf("Best rule: take %.3f from age %s on\n", result$rule$rate, result$rule$label))
print(result$harvest)

# From a matrix. Column j of mat_u says where the survivors of stage j go.
mat_u <- rbind(c(0.1, 0, 0), c(0.4, 0.5, 0.1), c(0, 0.3, 0.8))
result <- best_harvest(list(groups = list(list(
  labels = c("seedling", "small", "large"),
  transitions = mat_u,
  fecundity = c(0, 0.5, 4),
  value = c(0, 1, 3),
  maxHarvestRate = 0.3,
  recruitment = list(type = "beverton-holt", slope = 1, capacity = 500)
))))
cat(sprintf("Yield %.4f, %s\n", result$yield, result$status))
print(result$harvest)

# A batch of draws, here of the capacity. Put your posterior's in their place.
draws <- seq(800, 1400, length.out = 200)
yields <- best_yields(lapply(draws, table_model, table = life_table))
certified <- sum(yields$status %in% "certified")
cat(sprintf("%d certified, mean yield %.4f\n", certified, mean(yields$yield)))
