open Unix
let now = gettimeofday ()
