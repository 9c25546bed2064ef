package cz.stopa.field

import android.app.Notification
import android.app.NotificationChannel
import android.app.NotificationManager
import android.app.PendingIntent
import android.content.Context
import android.media.AudioAttributes
import android.net.Uri
import org.json.JSONObject

object Notifications {
    const val ALARM: String = "alarm"
    const val DUTY: String = "duty"
    private const val NOTICE: String = "notice"
    private const val NOTICE_ID: Int = 3

    var names: JSONObject = JSONObject()
        private set

    fun manager(context: Context): NotificationManager = context.getSystemService(Context.NOTIFICATION_SERVICE) as NotificationManager

    /** The channel's own sound is the alarm, since Android 17 mutes what an app plays from the background. */
    fun name(
        context: Context,
        order: JSONObject,
    ) {
        names = order
        val alarm = NotificationChannel(ALARM, order.getString(ALARM), NotificationManager.IMPORTANCE_HIGH)
        val stream: AudioAttributes = AudioAttributes.Builder().setUsage(AudioAttributes.USAGE_ALARM).build()
        alarm.setSound(Uri.parse("android.resource://${context.getPackageName()}/raw/stopa_alarm"), stream)
        alarm.enableVibration(true)
        val duty = NotificationChannel(DUTY, order.getString(DUTY), NotificationManager.IMPORTANCE_LOW)
        val notice = NotificationChannel(NOTICE, order.getString(NOTICE), NotificationManager.IMPORTANCE_HIGH)
        listOf(alarm, duty, notice).forEach { manager(context).createNotificationChannel(it) }
    }

    fun openApp(context: Context): PendingIntent =
        PendingIntent.getActivity(
            context,
            0,
            context.getPackageManager().getLaunchIntentForPackage(context.getPackageName()),
            PendingIntent.FLAG_IMMUTABLE,
        )

    fun builder(
        context: Context,
        channel: String,
        order: JSONObject,
    ): Notification.Builder =
        Notification
            .Builder(context, channel)
            .setSmallIcon(context.getResources().getIdentifier("stopa_paw", "drawable", context.getPackageName()))
            .setContentTitle(order.optString("title"))
            .setContentText(order.optString("body"))
            .setContentIntent(openApp(context))

    fun notify(
        context: Context,
        order: JSONObject,
    ): Unit = manager(context).notify(NOTICE_ID, builder(context, NOTICE, order).setAutoCancel(true).build())
}
