//! The first stage of simdjson, if it is installed. That finds where each token starts, and neither its kind nor its
//! end, so it is a ceiling and no peer.

/// The bytes that simdjson may read past the end.
const PADDING: usize = 64;

const SOURCE: &str = r#"
#include <simdjson.h>
static_assert(simdjson::SIMDJSON_PADDING <= 64);
extern "C" bool first_stage(const char *text, size_t length) {
    static thread_local simdjson::ondemand::parser parser;
    return !parser.iterate(text, length, length + 64).error();
}
"#;

pub struct Simdjson(libloading::Library);

/// `text`, with the room after it that simdjson needs.
pub fn pad(text: &str) -> Vec<u8> {
    [text.as_bytes(), &[0; PADDING]].concat()
}

impl Simdjson {
    pub fn build() -> Option<Self> {
        let command = "c++ -std=c++17 -O3 -shared -fPIC stage.cc -lsimdjson -o peer.so";
        crate::native::build("stage.cc", SOURCE, &[command]).map(Self)
    }

    /// Runs it on what [`pad`] gave, and says whether that succeeded.
    pub fn first_stage(&self, padded: &[u8]) -> bool {
        let len = padded
            .len()
            .checked_sub(PADDING)
            .expect("the text is padded");
        // SAFETY: `first_stage` has this type, and reads no further than the padding.
        unsafe {
            let function = self
                .0
                .get::<unsafe extern "C" fn(*const u8, usize) -> bool>(b"first_stage");
            function.is_ok_and(|function| function(padded.as_ptr(), len))
        }
    }
}
