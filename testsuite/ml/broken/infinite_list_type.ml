let rec flatten = function [] -> [] | x :: rest -> flatten x @ flatten rest
