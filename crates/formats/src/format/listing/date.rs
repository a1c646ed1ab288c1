//! A date in numbers, whose order may not be known.

use jiff::civil::Date;

/// The places of the year, the month and the day.
pub(super) type Order = [usize; 3];

const YEAR_FIRST: Order = [0, 1, 2];
const DAY_FIRST: Order = [2, 1, 0];
pub(super) const MONTH_FIRST: Order = [2, 0, 1];
pub(super) const ORDERS: [Order; 3] = [YEAR_FIRST, DAY_FIRST, MONTH_FIRST];

/// A date in numbers, as it is written.
#[derive(Clone, Copy)]
pub(super) struct NumericDate {
    pub values: [i16; 3],
    pub separator: u8,
    pub is_unpadded: bool,
}

impl NumericDate {
    /// As POSIX reads `%y`.
    pub fn full_year(year: i16) -> i16 {
        match year {
            ..69 => year + 2000,
            69..100 => year + 1900,
            _ => year,
        }
    }

    pub fn is_date(self) -> bool {
        ORDERS.iter().any(|&order| self.read(order).is_some())
    }

    pub fn read(self, order: Order) -> Option<Date> {
        let [year, month, day] = order.map(|place| self.values[place]);
        Date::new(Self::full_year(year), month.try_into().ok()?, day.try_into().ok()?).ok()
    }
}
