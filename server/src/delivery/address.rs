//! Whom a delivery is for.

use std::fmt;

use stopa_domain::{Channel, DeviceId, MessageId, PageId, Purpose};
use stopa_protocol::Delivery;

/// Where a delivery goes, with whatever else it needs that its row has no column for.
///
/// The column `deliveries.address` and the API's field of that name are released as text. Only this
/// type writes and reads that text.
#[derive(Debug, Clone, PartialEq)]
pub enum DeliveryAddress {
    /// The phone that a page or its withdrawal is pushed to.
    Device(DeviceId),
    /// The phone number that the page's recipient has when the SMS is sent.
    RecipientsNumber,
    /// The e-mail address of an operations centre.
    Email(String),
    /// The phone that is warned, and the danger or SOS that it is warned of.
    Warning {
        device: DeviceId,
        message: MessageId,
    },
    /// The phone that has asked for a test, and the id that it gave the test page, which has no
    /// row.
    Test { device: DeviceId, page: PageId },
}

impl DeliveryAddress {
    /// Reads a delivery's address. Returns `None` if the text does not fit its purpose and channel.
    pub fn of(delivery: &Delivery) -> Option<Self> {
        Self::parse(delivery.purpose, delivery.channel, &delivery.address)
    }

    fn parse(purpose: Purpose, channel: Channel, text: &str) -> Option<Self> {
        Some(match purpose {
            Purpose::Page | Purpose::Withdrawal if channel == Channel::Sms => {
                Self::RecipientsNumber
            }
            Purpose::Page | Purpose::Withdrawal => Self::Device(text.parse().ok()?),
            Purpose::List => Self::Email(text.to_owned()),
            Purpose::Warning => {
                let (device, message) = text.split_once(' ')?;
                Self::Warning {
                    device: device.parse().ok()?,
                    message: message.parse().ok()?,
                }
            }
            Purpose::Test => {
                let (device, page) = text.split_once(' ')?;
                Self::Test {
                    device: device.parse().ok()?,
                    page: page.parse().ok()?,
                }
            }
        })
    }
}

impl fmt::Display for DeliveryAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Device(device) => write!(f, "{device}"),
            Self::RecipientsNumber => Ok(()),
            Self::Email(address) => f.write_str(address),
            Self::Warning { device, message } => write!(f, "{device} {message}"),
            Self::Test { device, page } => write!(f, "{device} {page}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ONE: &str = "00000000-0000-0000-0000-000000000001";
    const ONE_AND_TWO: &str =
        "00000000-0000-0000-0000-000000000001 00000000-0000-0000-0000-000000000002";

    #[test]
    fn each_address_has_the_text_that_the_first_release_stored() {
        let device = DeviceId::from(1);
        let cases = [
            (
                Purpose::Page,
                Channel::Fcm,
                ONE,
                DeliveryAddress::Device(device),
            ),
            (
                Purpose::Withdrawal,
                Channel::WebPush,
                ONE,
                DeliveryAddress::Device(device),
            ),
            (
                Purpose::Page,
                Channel::Sms,
                "",
                DeliveryAddress::RecipientsNumber,
            ),
            (
                Purpose::List,
                Channel::Email,
                "a@example.org",
                DeliveryAddress::Email("a@example.org".into()),
            ),
            (
                Purpose::Warning,
                Channel::Fcm,
                ONE_AND_TWO,
                DeliveryAddress::Warning {
                    device,
                    message: 2.into(),
                },
            ),
            (
                Purpose::Test,
                Channel::Fcm,
                ONE_AND_TWO,
                DeliveryAddress::Test {
                    device,
                    page: 2.into(),
                },
            ),
        ];
        for (purpose, channel, text, address) in cases {
            assert_eq!(address.to_string(), text);
            assert_eq!(
                DeliveryAddress::parse(purpose, channel, text),
                Some(address)
            );
        }
        assert_eq!(
            DeliveryAddress::parse(Purpose::Warning, Channel::Fcm, ONE),
            None
        );
    }
}
