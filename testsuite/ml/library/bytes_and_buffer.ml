let blank s i = let b = Bytes.of_string s in Bytes.set b i ' '; Bytes.to_string b
let join parts = let b = Buffer.create 16 in List.iter (Buffer.add_string b) parts; Buffer.contents b
let add b n = Buffer.add_utf_8_uchar b (Uchar.of_int n)
