//! The keywords, in a table by a hash of their first eight bytes. No two share a slot.

use super::token::Token;

const KEYWORDS: &[(&str, Token)] = &[
    ("_", Token::Underscore),
    ("and", Token::And),
    ("as", Token::As),
    ("asr", Token::Power),
    ("assert", Token::Assert),
    ("begin", Token::Begin),
    ("class", Token::Class),
    ("constraint", Token::Constraint),
    ("do", Token::Do),
    ("done", Token::Done),
    ("downto", Token::Downto),
    ("else", Token::Else),
    ("end", Token::EndKeyword),
    ("exception", Token::Exception),
    ("external", Token::External),
    ("false", Token::False),
    ("for", Token::For),
    ("fun", Token::Fun),
    ("function", Token::Function),
    ("functor", Token::Functor),
    ("if", Token::If),
    ("in", Token::In),
    ("include", Token::Include),
    ("inherit", Token::Reserved),
    ("initializer", Token::Reserved),
    ("land", Token::Product),
    ("lazy", Token::Lazy),
    ("let", Token::Let),
    ("lor", Token::Product),
    ("lsl", Token::Power),
    ("lsr", Token::Power),
    ("lxor", Token::Product),
    ("match", Token::Match),
    ("method", Token::Reserved),
    ("mod", Token::Product),
    ("module", Token::Module),
    ("mutable", Token::Mutable),
    ("new", Token::New),
    ("nonrec", Token::Nonrec),
    ("object", Token::Object),
    ("of", Token::Of),
    ("open", Token::Open),
    ("or", Token::Disjunction),
    ("private", Token::Private),
    ("rec", Token::Rec),
    ("sig", Token::Sig),
    ("struct", Token::Struct),
    ("then", Token::Then),
    ("to", Token::To),
    ("true", Token::True),
    ("try", Token::Try),
    ("type", Token::Type),
    ("val", Token::Val),
    ("virtual", Token::Reserved),
    ("when", Token::When),
    ("while", Token::While),
    ("with", Token::With),
];

/// Any odd number will do that gives each keyword a slot of its own. The build fails if it does not.
const MULTIPLIER: u64 = 0xBCFB_B050_ACAB_1A6B;
const PREFIX_BYTES: usize = 8;

#[derive(Clone, Copy)]
struct Slot {
    prefix: u64,
    /// Its position in [`KEYWORDS`].
    keyword: u8,
    token: Token,
}

static SLOTS: [Slot; 256] = {
    let mut slots = [Slot { prefix: 0, keyword: 0, token: Token::Lower }; 256];
    let mut position = 0;
    while position < KEYWORDS.len() {
        let (spelling, token) = KEYWORDS[position];
        let prefix = prefix_of(spelling.as_bytes());
        assert!(slots[hash(prefix)].prefix == 0, "two keywords share a slot: choose another multiplier");
        slots[hash(prefix)] = Slot { prefix, keyword: position as u8, token };
        position += 1;
    }
    slots
};

/// The first eight bytes of a word, as a number.
const fn prefix_of(word: &[u8]) -> u64 {
    let (mut prefix, mut position) = (0, 0);
    while position < word.len() && position < PREFIX_BYTES {
        prefix |= (word[position] as u64) << (8 * position);
        position += 1;
    }
    prefix
}

const fn hash(prefix: u64) -> usize {
    (prefix.wrapping_mul(MULTIPLIER) >> 56) as usize
}

/// The token of a word that starts with a small letter.
pub(super) fn of_word(word: &[u8]) -> Token {
    let slot = SLOTS[hash(prefix_of(word))];
    if KEYWORDS[usize::from(slot.keyword)].0.as_bytes() == word { slot.token } else { Token::Lower }
}

/// The same for a word of this length, from the eight bytes where it starts, if those can tell.
#[inline(always)]
pub(super) fn of_short_word(bytes: [u8; PREFIX_BYTES], length: usize) -> Option<Token> {
    let unused_bits = 8 * PREFIX_BYTES.saturating_sub(length);
    let prefix = u64::from_le_bytes(bytes) & (u64::MAX >> unused_bits);
    let slot = &SLOTS[hash(prefix)];
    if slot.prefix != prefix { Some(Token::Lower) } else { (length < PREFIX_BYTES).then_some(slot.token) }
}
