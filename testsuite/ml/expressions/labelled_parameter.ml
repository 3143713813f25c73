let scale ~factor x = factor * x
