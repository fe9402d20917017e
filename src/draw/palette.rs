//! Colours, for a light and a dark map.

/// Red, green, blue and opacity, not premultiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub [u8; 4]);

impl Colour {
    pub const WHITE: Self = Self::rgb(0xffffff);
    pub const BLACK: Self = Self::rgb(0);

    pub const fn rgb(hex: u32) -> Self {
        let [_, red, green, blue] = hex.to_be_bytes();
        Self([red, green, blue, 255])
    }

    pub fn faded(self, opacity: f64) -> Self {
        let [red, green, blue, alpha] = self.0;
        Self([red, green, blue, (f64::from(alpha) * opacity) as u8])
    }

    pub fn towards(self, other: Self, share: f64) -> Self {
        Self(std::array::from_fn(|channel| {
            (f64::from(self.0[channel]) * (1.0 - share) + f64::from(other.0[channel]) * share).round() as u8
        }))
    }

    /// White or near black, whichever reads better on this colour.
    pub fn ink(self) -> Self {
        let [red, green, blue, _] = self.0.map(f64::from);
        if 0.299 * red + 0.587 * green + 0.114 * blue > 150.0 { Self::rgb(0x14181f) } else { Self::WHITE }
    }

    pub fn css(self) -> String {
        format!("#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}

/// Light, then dark. The first eight are from Okabe and Ito's and Tol's schemes for colour-blind readers.
const MEMBERS: [[u32; 2]; 12] = [
    [0x0072b2, 0x4aa8e8],
    [0xd55e00, 0xf07f35],
    [0x009e73, 0x2cc49a],
    [0xbb5a9b, 0xe08fc0],
    [0xe69f00, 0xf0c244],
    [0x332288, 0x9d92f0],
    [0x56b4e9, 0xa5dcf7],
    [0x882255, 0xd0607f],
    [0x8a9a1b, 0xc3d94e],
    [0x6b4a2b, 0xc29b73],
    [0x8f3fe0, 0xc66bff],
    [0x0b5345, 0x5d9c6b],
];

const CATEGORIES: [[u32; 2]; 5] =
    [[0x8a6a4a, 0xc9a883], [0x6f5fa8, 0xa99ce0], [0x3f8080, 0x7fbcbc], [0xa05a6a, 0xd99aa8], [0x707a3a, 0xb0ba78]];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Palette {
    pub dark: bool,
}

impl Palette {
    pub fn pick(self, light: u32, dark: u32) -> Colour {
        Colour::rgb(if self.dark { dark } else { light })
    }

    pub fn member(self, index: usize) -> Colour {
        let [light, dark] = MEMBERS[index % MEMBERS.len()];
        self.pick(light, dark)
    }

    /// A member's colour, or the group's.
    pub fn traveller(self, member: Option<usize>) -> Colour {
        member.map_or(self.ink(), |member| self.member(member))
    }

    pub fn category(self, index: usize) -> Colour {
        let [light, dark] = CATEGORIES[index % CATEGORIES.len()];
        self.pick(light, dark)
    }

    pub fn land(self) -> Colour {
        self.pick(0xf5f3ef, 0x1b1f26)
    }

    /// Behind text and around lines.
    pub fn paper(self) -> Colour {
        self.pick(0xffffff, 0x14171c)
    }

    pub fn ink(self) -> Colour {
        self.pick(0x232a36, 0xeceff4)
    }

    pub fn muted(self) -> Colour {
        self.pick(0x667080, 0x9aa4b2)
    }

    pub fn accent(self) -> Colour {
        self.pick(0x2f5fd0, 0x7ba4ff)
    }

    /// Behind what a step has changed.
    pub fn highlight(self) -> Colour {
        self.pick(0xffe28a, 0x6b5410)
    }

    pub fn warning(self) -> Colour {
        self.pick(0xb4421e, 0xff9a76)
    }
}
