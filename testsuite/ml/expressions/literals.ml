let integers = [0; -1; 0xFF; 0o17; 0b101; 1_000_000]
let floats = [1.; 1e3; 2.5E-3; -0.5; 0x1p4; 1_0.0_1]
let sized = (1l, 0xFFL, -3n)
let characters = ['a'; '\n'; '\''; '"'; '\\'; '\065'; '\x41'; '\o101'; ' ']
let strings = ["a\"b"; "\u{e9}\t"; {|raw "\|}; {x|a|}b|x}; "two \
                lines"]
let empty = ((), [], [||], begin end)
