//! Turning saved bytes into text, whichever program saved them.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

/// Enough to tell one code page from another.
const SAMPLE_BYTES: usize = 1 << 18;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or a Windows code page.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let zeros = |parity| bytes.iter().take(64).skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let most = bytes.len().min(64) / 4;
    let encoding = match Encoding::for_bom(bytes) {
        Some((encoding, length)) if encoding == encoding_rs::UTF_8 => return mended_utf8(&bytes[length..]),
        Some((encoding, _)) => encoding,
        None if zeros(1) > most => UTF_16LE,
        None if zeros(0) > most => UTF_16BE,
        None if is_mostly_utf8(bytes) => return mended_utf8(bytes),
        None => code_page_of(bytes),
    };
    encoding.decode(bytes).0
}

/// None for Unicode.
pub fn legacy_code_page(sample: &[u8]) -> Option<&'static Encoding> {
    (!sample.contains(&0) && !is_mostly_utf8(sample)).then(|| code_page_of(sample))
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    std::str::from_utf8(bytes).is_ok() || {
        let wide_letters = |text: &str| text.chars().filter(|letter| !letter.is_ascii()).count();
        let sound: usize = bytes.utf8_chunks().map(|chunk| wide_letters(chunk.valid())).sum();
        sound >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
    }
}

/// A row pasted in from an older file must not spoil the names in all the others.
fn mended_utf8(bytes: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(bytes).map(Cow::Borrowed).unwrap_or_else(|_| {
        let stray = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
        bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), stray(chunk.invalid())]).collect::<String>().into()
    })
}

/// A few names are too little for the detector to tell Western letters from their Eastern twins, so it is
/// asked only when the text makes no sense as Windows-1252.
fn code_page_of(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[Encoding::ascii_valid_up_to(bytes).saturating_sub(2)..];
    let sample = &sample[..sample.len().min(SAMPLE_BYTES)];
    let has_other_script = sample.windows(4).any(|run| run.iter().all(|&byte| !byte.is_ascii() && byte != 0xa0));
    let has_sign_in_word =
        sample.windows(2).any(|pair| b"\x9d\x9f\xa5\xb3\xb9\xbe".contains(&pair[0]) && pair[1].is_ascii_lowercase());
    if !has_other_script && !has_sign_in_word {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    detector.guess(None, Utf8Detection::Deny)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_unicode_gives_the_same_text() {
        let text = "name;Bäckerei Süd";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let marked = [&[0xff, 0xfe], &little[..]].concat();
        for bytes in [little, big, marked, format!("\u{feff}{text}").into_bytes()] {
            assert_eq!(decode(&bytes), text);
        }
    }

    #[test]
    fn a_stray_byte_spoils_no_other_letter() {
        assert_eq!(decode(b"B\xc3\xa4ckerei S\xc3\xbcd;Caf\xe9"), "Bäckerei Süd;Café");
    }

    #[test]
    fn windows_code_pages_are_told_apart() {
        let cases = [
            (WINDOWS_1252, "name;Töölö;Cañón;Crèmerie d’Ève;¿Qué?"),
            (encoding_rs::WINDOWS_1250, "name;Piekarnia Słoneczna;Księgarnia pod Dębem;Mała Łąka"),
            (encoding_rs::WINDOWS_1251, "name;Булочная на углу;Аптека;Кафе у вокзала"),
            (encoding_rs::SHIFT_JIS, "name;駅前のパン屋;さくら薬局;喫茶店"),
            (encoding_rs::GBK, "name;人民路面包店;中心药房;火车站咖啡馆"),
            (encoding_rs::EUC_KR, "name;서울역 빵집;중앙 약국;우리 동네 카페"),
        ];
        for (encoding, text) in cases {
            assert_eq!(decode(&encoding.encode(text).0), text);
        }
    }
}
