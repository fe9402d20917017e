//! The address, hours and contacts of a place.

/// What a visitor wants to know. Each is empty where it is not known.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Details<'a> {
    pub address: &'a str,
    pub hours: &'a str,
    pub website: &'a str,
    pub phone: &'a str,
    pub wheelchair: &'a str,
}

impl<'a> Details<'a> {
    /// One to a line; empty if nothing is known.
    pub fn pack(self) -> String {
        if self == Self::default() {
            return String::new();
        }
        let lines = [self.address, self.hours, self.website, self.phone, self.wheelchair];
        lines.map(|line| line.replace('\n', " ")).join("\n").trim_end().to_owned()
    }

    /// The website's address and its host. Anyone can write anything in the map's tag, so only a web address is a link.
    pub fn web_link(self) -> Option<(String, String)> {
        let first = self.website.split(';').next()?.trim();
        let address = if first.starts_with("www.") { format!("https://{first}") } else { first.to_owned() };
        let rest = ["https://", "http://"].iter().find_map(|scheme| address.strip_prefix(scheme))?;
        let host = rest.split(['/', '?', '#']).next()?.to_owned();
        let is_plain =
            !address.contains(|letter: char| letter.is_whitespace() || letter.is_control() || letter == '\\');
        (is_plain && !host.is_empty() && !host.contains('@')).then_some((address, host))
    }

    /// The first phone number in digits, with any plus. None unless it is nothing but a number.
    pub fn dialled(self) -> Option<String> {
        let first = self.phone.split([';', ',']).next()?.replace("(0)", "");
        let number: String = first.chars().filter(|letter| !" -./()".contains(*letter)).collect();
        let digits = number.strip_prefix('+').unwrap_or(&number);
        ((3..=17).contains(&digits.len()) && digits.bytes().all(|digit| digit.is_ascii_digit())).then_some(number)
    }

    /// Each of its own, or else the other's.
    pub fn or(self, other: Self) -> Self {
        let known = |own: &'a str, other: &'a str| if own.is_empty() { other } else { own };
        Self {
            address: known(self.address, other.address),
            hours: known(self.hours, other.hours),
            website: known(self.website, other.website),
            phone: known(self.phone, other.phone),
            wheelchair: known(self.wheelchair, other.wheelchair),
        }
    }

    pub fn unpack(packed: &'a str) -> Self {
        let mut lines = packed.split('\n');
        let mut next = || lines.next().unwrap_or("");
        Self { address: next(), hours: next(), website: next(), phone: next(), wheelchair: next() }
    }
}
