//! Requests about messages and their photos.

use stopa_domain::MessageId;

use super::RawFile;
use crate::{Message, NewMessage};

requests! {
    /// Sends a message, without its photo.
    SendMessage():
        Post "/messages", NewMessage => Message;

    /// Sends the photo of a message that has been sent.
    UploadMessagePhoto(message: MessageId):
        Put "/messages/{message}/photo", RawFile => ();

    /// Records that a commander has seen an SOS, a danger or a find.
    AcknowledgeMessage(message: MessageId):
        Post "/messages/{message}/acknowledgement", () => Message;
}
