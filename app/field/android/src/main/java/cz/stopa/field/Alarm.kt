package cz.stopa.field

import android.app.Activity
import android.app.Notification
import android.app.PendingIntent
import android.content.BroadcastReceiver
import android.content.Context
import android.content.Intent
import android.graphics.Color
import android.graphics.drawable.Icon
import android.os.Bundle
import android.view.Gravity
import android.view.View
import android.widget.Button
import android.widget.LinearLayout
import android.widget.TextView
import org.json.JSONObject

object Alarm {
    private const val ID: Int = 2

    /** Opening the shade, or another notification's sound, stops even an insistent one. */
    private const val REPEAT_MS: Long = 8_000

    var order: JSONObject? = null
        private set
    var screen: Activity? = null

    /** Null stops it. */
    fun sound(
        context: Context,
        next: JSONObject?,
    ) {
        order = next
        Core.main.removeCallbacksAndMessages(this)
        Notifications.manager(context).cancel(ID)
        if (next == null) {
            screen?.finish()
            return
        }
        Core.main.postDelayed({ sound(context, next) }, this, REPEAT_MS)
        val flags: Int = PendingIntent.FLAG_IMMUTABLE
        val silence: PendingIntent = PendingIntent.getBroadcast(context, 0, Intent(context, SilenceReceiver::class.java), flags)
        val notification: Notification =
            Notifications
                .builder(context, Notifications.ALARM, next)
                .setCategory(Notification.CATEGORY_ALARM)
                .setVisibility(Notification.VISIBILITY_PUBLIC)
                .setOngoing(true)
                .setFullScreenIntent(PendingIntent.getActivity(context, 0, Intent(context, AlarmActivity::class.java), flags), true)
                .addAction(action("show", Notifications.openApp(context)))
                .addAction(action("silence", silence))
                .build()
        notification.flags = notification.flags or Notification.FLAG_INSISTENT
        Notifications.manager(context).notify(ID, notification)
    }

    private fun action(
        name: String,
        intent: PendingIntent,
    ): Notification.Action = Notification.Action.Builder(null as Icon?, Notifications.names.optString(name), intent).build()
}

class SilenceReceiver : BroadcastReceiver() {
    override fun onReceive(
        context: Context,
        intent: Intent,
    ): Unit = Core.signal(context, "silence")
}

/** Over the lock screen, where the app itself must not be seen. */
class AlarmActivity : Activity() {
    override fun onCreate(state: Bundle?) {
        super.onCreate(state)
        val order: JSONObject = Alarm.order ?: return finish()
        Alarm.screen = this
        val title = TextView(this)
        title.setText(order.getString("title"))
        title.setTextColor(Color.WHITE)
        title.setTextSize(TEXT_SIZE)
        title.setGravity(Gravity.CENTER)
        val show: Button =
            button("show") {
                startActivity(getPackageManager().getLaunchIntentForPackage(getPackageName()))
                finish()
            }
        val column = LinearLayout(this)
        column.setOrientation(LinearLayout.VERTICAL)
        // The stubs that this is checked against do not know that a layout is a view.
        val screen = column as View
        screen.setBackgroundColor(Color.parseColor("#a50f06"))
        screen.setFitsSystemWindows(true)
        for (part in listOf(title, show, button("silence") { Core.signal(this, "silence") })) {
            column.addView(part, LinearLayout.LayoutParams(LinearLayout.LayoutParams.MATCH_PARENT, 0, 1f))
        }
        setContentView(screen)
    }

    override fun onDestroy() {
        if (Alarm.screen === this) Alarm.screen = null
        super.onDestroy()
    }

    private fun button(
        name: String,
        action: () -> Unit,
    ): Button {
        val button = Button(this)
        button.setText(Notifications.names.optString(name))
        button.setTextSize(TEXT_SIZE)
        button.setOnClickListener { action() }
        return button
    }

    private companion object {
        const val TEXT_SIZE: Float = 30f
    }
}
