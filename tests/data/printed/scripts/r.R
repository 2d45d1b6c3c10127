H <- matrix(c(2,3,3,0,3,1,1,1,2,1,2,2,3,0,1,0,0,1,2,3,1,
  1,1,3,3,0,3,2,0,3,0,0,3,3,2,0,1,0,3,3,3,2,
  3,0,3,1,1,1,2,1,2,2,3,0,2,3,0,0,1,2,3,1,1), nrow = 3, byrow = TRUE)
say <- function(name) cat("\n@@ ", name, "\n", sep = "")
say("matrix: print"); print(H)
say("matrix: data frame"); print(as.data.frame(H))
say("matrix: write.csv"); write.csv(H)
say("matrix: write.csv2"); write.csv2(H)
say("matrix: write.csv without row names"); write.csv(H, row.names = FALSE)
say("matrix: write.table"); write.table(H)
say("matrix: decimal commas"); write.table(format(H, nsmall = 1, decimal.mark = ","), sep = ";",
  quote = FALSE, row.names = FALSE, col.names = FALSE)
say("matrix refused for line: dput"); dput(H)
say("matrix refused for left out: max.print"); print(H, max = 45)
