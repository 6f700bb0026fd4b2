# Writes test/reference/survival.json: Rscript test/fit/check/make-reference.R. The records are simulated.
library(survival)
set.seed(1)
list_of <- function(x) paste0("[", paste(x, collapse = ","), "]")
object <- function(...) paste0("{", paste0('"', names(c(...)), '":', c(...), collapse = ","), "}")
rows <- function(...) list_of(apply(cbind(...), 1, list_of))
times <- c(4, 7.5, 10, 13)

lives <- function(entry) {
  time <- entry + ceiling(rweibull(40, 2, 9))
  ended <- rbinom(40, 1, 0.7)
  count <- sample(5, 40, TRUE)
  all <- rep(1:40, count)
  s <- summary(survfit(Surv(entry[all], time[all], ended[all]) ~ 1, conf.type = "log-log"), times)
  object(rows = rows(entry, time, ended, count), times = list_of(times), value = list_of(s$surv),
         standardError = list_of(s$std.err), lower = list_of(s$lower), upper = list_of(s$upper))
}

log <- do.call(rbind, lapply(1:15, function(unit) {
  edges <- sample(0:3, 1) + c(0, cumsum(sample(6, sample(5, 1), TRUE)))
  data.frame(unit, start = head(edges, -1), stop = edges[-1], ended = as.numeric(edges[-1] < max(edges)))
}))
fitted <- survfit(Surv(start, stop, ended) ~ 1, log, id = unit, robust = TRUE, ctype = 1)
at <- findInterval(times, fitted$time)
recurrent <- object(rows = rows(as.matrix(log)), times = list_of(times), value = list_of(fitted$cumhaz[at]),
                    standardError = list_of(fitted$std.chaz[at]))

time <- ceiling(rweibull(40, 2, 9))
cause <- sample(0:2, 40, TRUE)
count <- sample(3, 40, TRUE)
all <- rep(1:40, count)
s <- summary(survfit(Surv(time[all], factor(cause[all])) ~ 1), times)
competing <- object(rows = rows(time, cause, count), times = list_of(times), value = list_of(s$pstate[, 2]),
                    standardError = list_of(s$std.err[, 2]))

writeLines(object(plain = lives(rep(0, 40)), entering = lives(sample(0:4, 40, TRUE)), recurrent = recurrent,
                  competing = competing), "test/reference/survival.json")
