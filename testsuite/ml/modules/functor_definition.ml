module Twice (X : sig val n : int end) = struct let n = 2 * X.n end
