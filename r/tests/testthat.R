library(testthat)
library(ptsolve)

test_check("ptsolve")
