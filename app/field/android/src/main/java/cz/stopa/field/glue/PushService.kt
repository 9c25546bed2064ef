package cz.stopa.field.glue

import android.content.Context
import com.google.firebase.messaging.FirebaseMessaging
import com.google.firebase.messaging.FirebaseMessagingService
import com.google.firebase.messaging.RemoteMessage
import cz.stopa.field.Core

class PushService : FirebaseMessagingService() {
    override fun onMessageReceived(message: RemoteMessage) {
        Core.signal(this, "push", mapOf("text" to message.data["stopa"]))
        announceToken(this)
        // The process is safe only while this runs, and Rust asks the server before it sounds.
        Thread.sleep(5_000)
    }

    override fun onNewToken(token: String): Unit = Core.signal(this, "token", mapOf("token" to token))

    companion object {
        /** With no Firebase settings or no Google services there is none, and the live connection does the work. */
        fun announceToken(context: Context) {
            Core.attempt {
                FirebaseMessaging.getInstance().token.addOnSuccessListener { Core.signal(context, "token", mapOf("token" to it)) }
            }
        }
    }
}
