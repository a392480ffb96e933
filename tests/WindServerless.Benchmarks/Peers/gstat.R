# Arguments: kriging or left-out, stations.csv, cells along a side, extent, answer file. Prints the seconds of the work alone.
suppressMessages({ library(sp); library(gstat) })
arguments <- commandArgs(trailingOnly = TRUE)
stations <- read.csv(arguments[2])
coordinates(stations) <- ~ x + y
model <- vgm(0.9, "Sph", 120000, 0.3)
side <- as.integer(arguments[3])
centres <- (seq_len(side) - 0.5) * as.numeric(arguments[4]) / side
cells <- SpatialPoints(expand.grid(x = centres, y = rev(centres)))
seconds <- system.time(
  result <- if (arguments[1] == "kriging") krige(value ~ 1, stations, cells, model, debug.level = 0)
  else krige.cv(value ~ 1, stations, model, verbose = FALSE, debug.level = 0)
)[["elapsed"]]
writeBin(c(result$var1.pred, result$var1.var), arguments[5])
cat(seconds)
