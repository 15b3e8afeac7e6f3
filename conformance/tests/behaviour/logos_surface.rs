//! logos's documented surface. The same source is compiled against logos and against lexgen-logos, so
//! every expectation here is logos's own behaviour.

macro_rules! surface {
    ($library:ident) => {
        use conformance::show;
        use $library as logos;

        use self::logos::{Filter, FilterResult, Lexer, Logos, Skip, Source, Span, SpannedIter};

        #[derive(Clone, Debug, Default, PartialEq)]
        enum Fault {
            Number,
            At(usize),
            #[default]
            Other,
        }

        impl From<std::num::ParseIntError> for Fault {
            fn from(_: std::num::ParseIntError) -> Self {
                Fault::Number
            }
        }

        fn by_reference<'s>(lexer: &Lexer<'s, Returns>) -> usize {
            lexer.span().end
        }

        #[derive(Logos, Clone, Debug, PartialEq)]
        #[logos(crate = $library, extras = u32)]
        #[logos(error(Fault, |lexer| Fault::At(lexer.span().start)))]
        #[logos(skip(" ", |lexer| lexer.extras += 1))]
        #[logos(skip("~", |_| { Err::<Skip, _>(Fault::Other) }))]
        enum Returns {
            #[token("a", |_| ())]
            #[token("b", |_| true)]
            #[token("c", |_| false)]
            #[token("d", |_| Skip)]
            #[token("e", logos::skip)]
            #[token("f", |_| { Ok::<_, Fault>(()) })]
            #[token("g", |_| { Ok::<_, Fault>(Skip) })]
            #[token("h", |_| Filter::Emit(()))]
            #[token("i", |_| { FilterResult::<(), Fault>::Error(Fault::Other) })]
            #[token("j", |_| Some(()))]
            #[token("k", |_| Returns::Number(1))]
            #[token("l", |_| { Ok::<_, Fault>(Returns::Number(2)) })]
            #[token("m", |_| Filter::Emit(Returns::Number(3)))]
            #[token("n", |_| { FilterResult::<_, Fault>::Emit(Returns::Number(4)) })]
            Unit,
            #[regex("[0-9]+", |lexer| lexer.slice().parse())]
            #[regex("-[0-9]+", callback = |lexer| lexer.slice()[1..].parse().ok(), priority = 9)]
            #[token("o", |lexer| if lexer.extras < 1 { Filter::Emit(5) } else { Filter::Skip })]
            Number(u8),
            #[token("p", by_reference)]
            End(usize),
            #[token("q", |_| None::<u8>)]
            Optional(Option<u8>),
            #[token("r", |lexer| lexer.slice().parse::<u8>().map_err(drop))]
            Fallible(Result<u8, ()>),
            #[cfg(any())]
            #[token("a")]
            Absent,
        }

        #[test]
        fn the_hidden_trait_moves_a_token() {
            use self::logos::internal::LexerInternal;

            #[derive(Logos, Debug)]
            #[logos(crate = $library)]
            enum Token {
                #[regex("[a-zé]+")]
                Word,
            }
            let mut lexer = Token::lexer("-aébc");
            lexer.nth(1);
            assert_eq!((lexer.offset(), lexer.read::<u8>(4), lexer.is_prefix()), (1, Some(b'b'), false));
            lexer.end_to_boundary(3);
            assert_eq!(lexer.slice(), "aé");
            lexer.trivia();
            lexer.end(5);
            assert_eq!((lexer.span(), show(lexer.spanned())), (4..5, "Word 5..6".to_owned()));
        }

        #[test]
        fn every_return_type() {
            let expected = "Unit 0..1, Unit 1..2, ! 2..3, Unit 5..6, Unit 7..8, ! 8..9, Unit 9..10, Number(1) 10..11, \
                Number(2) 11..12, Number(3) 12..13, Number(4) 13..14, Number(5) 14..15, End(16) 15..16, \
                Optional(None) 16..17, Fallible(Err(())) 17..18, Number(7) 20..22";
            assert_eq!(show(Returns::lexer("abcdefghijklmnopqr o-7").spanned()), expected);
            let errors = Vec::from_iter(Returns::lexer("c256-256~?").filter_map(Result::err));
            assert_eq!(errors, [Fault::At(0), Fault::Number, Fault::At(4), Fault::Other, Fault::At(9)]);
        }

        #[derive(Logos, Clone, Debug, PartialEq)]
        #[logos(crate = $library, skip " +", extras = Vec<&'s str>)]
        #[logos(subpattern letter = "[a-c]", subpattern word = "(?&letter)+")]
        enum Words<'a> {
            #[regex("(?&word)", |lexer| { lexer.extras.push(lexer.slice()); lexer.slice() })]
            Word(&'a str),
            #[token("==>")]
            Arrow,
        }

        /// Names that lexgen has too must not get in the way.
        impl Words<'_> {
            fn tokenize() {}
        }

        trait Peek {
            fn peek(&self) -> Option<char>;
        }

        impl<'s> Peek for Lexer<'s, Words<'s>> {
            fn peek(&self) -> Option<char> {
                self.remainder().chars().next()
            }
        }

        #[derive(Logos, Debug, PartialEq)]
        #[logos(crate = $library, type T = &str, type N = u8)]
        enum Generic<T, N> {
            #[regex("[ a-c]+")]
            Text(T),
            #[regex("[0-9]", |_| 0)]
            Number(N),
        }

        #[derive(Logos, Debug, PartialEq)]
        #[logos(crate = $library, lifetime = none, utf8 = false)]
        enum Bytes<'own> {
            #[token(b"\xCA\xFE", |_| "magic")]
            Magic(&'own str),
            #[regex(b"[\x80-\xBF]+.")]
            Tail,
            #[regex("é+")]
            Text,
        }

        #[test]
        fn generics_lifetimes_and_bytes() {
            assert_eq!(show(Generic::lexer("ab1").spanned()), r#"Text("ab") 0..2, Number(0) 2..3"#);
            let expected = r#"Magic("magic") 0..2, Tail 2..4, Text 4..6, ! 6..7"#;
            assert_eq!(show(Bytes::lexer(b"\xCA\xFE\x80\xFF\xC3\xA9\xFF").spanned()), expected);
        }

        fn rest<'s, T: Logos<'s, Source = str, Error: Default>>(mut tokens: SpannedIter<'s, T>) -> (Vec<T::Error>, Span, &'s str) {
            let errors = tokens.by_ref().filter_map(|(token, _)| token.err().filter(|error| *error == T::Error::default()));
            (errors.collect(), tokens.span(), tokens.source())
        }

        #[test]
        fn the_lexer_and_its_traits() {
            Words::tokenize();
            let mut lexer = Words::lexer_with_extras("ab c?", vec!["first"]);
            assert_eq!(Words::lex(&mut lexer), Some(Ok(Words::Word("ab"))));
            assert_eq!((lexer.peek(), format!("{lexer:?}")), (Some(' '), r#"Lexer { source: "ab c?", extras: ["first", "ab"], .. }"#.into()));
            let mut morphed = lexer.clone().morph_default_extras::<Generic<_, _>>();
            assert_eq!((morphed.span(), morphed.next()), (0..2, Some(Ok(Generic::Text(" c")))));
            assert_eq!(lexer.clone().morph_map_extras::<Returns, _>(|words| words.len() as u32).extras, 2);
            assert_eq!(rest(lexer.morph::<Words>().spanned()), (vec![()], 5..5, "ab c?"));
            assert_eq!(show(Words::lexer("\u{FEFF}==a").spanned()), r#"! 0..3, ! 3..5, Word("a") 5..6"#);
        }

        #[test]
        fn a_partial_lexer_stops_before_what_is_undecided() {
            for (text, count, remainder) in [("ab ==>", 2, ""), ("ab ab", 1, "ab"), ("ab  ", 1, "  "), ("==", 0, "==")] {
                let mut lexer = Lexer::<Words>::new_partial(text);
                assert_eq!((lexer.by_ref().count(), lexer.remainder()), (count, remainder));
            }
        }

        #[test]
        fn sources() {
            let text = String::from("aé");
            assert_eq!((text.read::<u8>(0), "ab".read::<&[u8; 2]>(0), "ab".read::<&[u8; 2]>(1)), (Some(b'a'), Some(b"ab"), None));
            assert_eq!((Source::slice(&text, 0..2), "aé".is_boundary(2), "aé".find_boundary(2)), (None, false, 3));
        }

        fn length<'s, T: Logos<'s>>(lexer: &Lexer<'s, T>) -> usize {
            lexer.span().len()
        }

        #[test]
        fn callbacks_and_options_arrive_through_macros() {
            macro_rules! tokens {
                ($path:path, $expr:expr, $closure:expr, $name:ident, $option:meta, $extras:ty, $lifetime:lifetime) => {
                    #[derive(Logos, Debug, PartialEq)]
                    #[logos(crate = $library, extras = $extras, type S = &$lifetime str)]
                    enum Token<$lifetime, S> {
                        #[token("a", $path)]
                        #[token("bb", $expr)]
                        #[token("ccc", callback = $path)]
                        #[token("d", $closure)]
                        #[token("e", $name)]
                        #[token("f", (length))]
                        #[token("g", self::length::<Token<&str>>)]
                        Length(usize),
                        #[token("h", |$name| $name.slice())]
                        Own(&$lifetime str),
                        #[$option]
                        Open(S),
                    }
                };
            }
            tokens!(self::length, length, (|_: &Lexer<'s, _>| 7), length, token("i"), u8, 's);
            let lengths = [1, 2, 3, 7, 1, 1, 1].map(Token::Length);
            let expected = lengths.into_iter().chain([Token::Own("h"), Token::Open("i")]);
            assert!(Token::lexer("abbcccdefghi").flatten().eq(expected));
        }

        #[test]
        fn a_callback_may_have_the_name_of_one_of_our_options() {
            fn pop(lexer: &mut Lexer<Token>) {
                lexer.extras += 1;
            }
            macro_rules! callback {
                ($name:ident) => {
                    fn $name(lexer: &mut Lexer<Token>) {
                        pop(lexer);
                    }
                };
            }
            callback!(push);
            callback!(switch);
            callback!(mode);
            callback!(priority);
            callback!(ignore);
            callback!(callback);
            callback!(allow_greedy);

            #[derive(Logos)]
            #[logos(crate = $library, extras = u8, skip(" ", pop))]
            enum Token {
                #[token("a", pop)]
                #[token("b", push)]
                #[token("c", switch, priority = 3)]
                #[token("d", mode)]
                #[token("e", priority)]
                #[token("f", ignore)]
                #[token("g", callback)]
                #[token("h", allow_greedy)]
                Counted,
            }
            let mut lexer = Token::lexer("abcd efgh");
            assert_eq!((lexer.by_ref().count(), lexer.extras), (8, 9));
        }

        #[test]
        fn callbacks_need_no_more_annotations_than_in_logos() {
            #[derive(Logos, Debug)]
            #[logos(crate = $library, extras = usize)]
            enum Token {
                #[token("a", |_| None)]
                #[token("b", |lexer| { lexer.extras += 1; None })]
                #[token("c", |lexer| if lexer.extras > 0 { None } else { Some(Default::default()) })]
                #[token("d", |lexer| lexer.extras < 2, priority = 3)]
                Unit,
                #[token("e", |_| None)]
                #[token("f", |_| Filter::Skip)]
                #[token("g", |_| Err(()))]
                #[token("h", |_| Some(1u8.into()))]
                #[token("i", |lexer| lexer.slice().len().try_into().map_err(drop))]
                Field(u32),
            }
            let expected = "! 0..1, ! 1..2, ! 2..3, Unit 3..4, ! 4..5, ! 6..7, Field(1) 7..8, Field(1) 8..9";
            assert_eq!(show(Token::lexer("abcdefghi").spanned()), expected);
            assert!(matches!(Token::lexer("h").next(), Some(Ok(Token::Field(1)))));
        }

        #[test]
        fn any_lifetime_in_a_type_is_the_sources() {
            #[derive(Logos, Debug, PartialEq)]
            #[logos(crate = $library, type S = &'static str, type C = Box<&'static str>)]
            enum Token<S, C> {
                #[regex("[a-z]+")]
                Word(S),
                #[regex("[0-9]+", |lexer| Box::new(lexer.slice()))]
                Number(C),
            }
            let text = String::from("ab1");
            assert!(Token::lexer(&text).flatten().eq([Token::Word("ab"), Token::Number("1".into())]));
        }

        #[test]
        fn a_subpattern_takes_its_flags_from_where_it_is_used() {
            #[derive(Logos, Debug)]
            #[logos(crate = $library, subpattern pair = "a b", subpattern pairs = "(?&pair) +", subpattern any = ".")]
            #[logos(subpattern verbose = "(?x) c (?&pair)", subpattern spaced = "(?-x: )")]
            enum Token {
                #[regex("1(?&pair)")]
                #[regex("(?x) 2 (?&pairs)")]
                #[regex("3(?x:(?&pair))(?&pair)")]
                #[regex("4(?&verbose)(?&pair)")]
                #[regex("(?x) 5 (?&spaced) (?-x)(?&pair)")]
                #[regex("(?x: 6 | (?i) 7 (?&pair))")]
                #[regex("(?s)8(?&any)")]
                #[regex("9(?&pair)", ignore(case))]
                Any,
            }
            for text in ["1a b", "2abab", "3aba b", "4caba b", "5 a b", "7AB", "8\n", "9A B"] {
                assert_eq!(show(Token::lexer(text).spanned()), format!("Any 0..{}", text.len()));
            }
        }

        #[test]
        fn an_enum_from_a_macro_inside_a_function() {
            macro_rules! tokens {
                ($name:ident: $text:literal, $callback:expr, $priority:literal) => {
                    #[derive(Logos, Debug)]
                    #[logos(crate = $library)]
                    enum $name {
                        #[token($text, $callback, priority = $priority)]
                        Only,
                    }
                };
            }
            fn accept(_: &mut Lexer<Local>) {}
            tokens!(Local: "x", accept, 3);
            assert_eq!(show(Local::lexer("x").spanned()), "Only 0..1");
        }
    };
}

mod in_logos {
    surface!(real_logos);
}

mod in_lexgen {
    surface!(lexgen_logos);
}

/// What logos 0.14 and 0.15 took, and 0.16 does not.
#[test]
fn older_forms() {
    use lexgen_logos::Logos;

    #[derive(Logos, Debug)]
    #[logos(crate = lexgen_logos, skip "[ ]*", skip "")]
    enum Older {
        #[token("go", ignore(ascii_case))]
        Go,
        #[regex("a*b?")]
        Maybe,
        #[regex(b"\xFF.*")]
        Bytes,
    }
    assert_eq!(
        conformance::show(Older::lexer(b"GO  ab?\xFFx").spanned()),
        "Go 0..2, Maybe 4..6, ! 6..7, Bytes 7..9"
    );

    #[derive(Logos, Debug)]
    #[logos(crate = lexgen_logos, source = [u8])]
    enum Declared {
        #[token("a")]
        A,
    }
    assert_eq!(Declared::lexer(b"a").count(), 1);
}

/// In logos 0.15 each byte of a literal counts under this option, and not each character.
#[test]
fn ascii_case_has_the_older_priority() {
    use lexgen_logos::Logos;

    #[derive(Logos, Debug)]
    #[logos(crate = lexgen_logos)]
    enum Token {
        #[regex("é+", ignore(ascii_case))]
        Four,
        #[regex("[à-ü]", priority = 3)]
        Three,
    }
    assert_eq!(
        conformance::show(Token::lexer("éà").spanned()),
        "Four 0..2, Three 2..4"
    );
}
