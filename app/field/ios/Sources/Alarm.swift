import FirebaseCore
import FirebaseMessaging
import UIKit
import UserNotifications

/// Pushes, and the notifications that are the alarm.
class Alarm: NSObject, UNUserNotificationCenterDelegate, MessagingDelegate {
  let centre: UNUserNotificationCenter = UNUserNotificationCenter.current()
  private var token: String?
  private var sounding: Int = 0
  /// A sound lasts under 30 s, and the app may be suspended, so the repeats are booked at once.
  private let repeats: [String] = (0..<20).map { "alarm-\($0)" }
  private let categories: Set<String> = ["page", "test", "warning"]

  func listen() {
    // Tauri's notification plugin ignores pushes, so this takes its place.
    centre.delegate = self
    let path: String? = Bundle.main.path(forResource: "GoogleService-Info", ofType: "plist", inDirectory: "assets")
    guard let file = path, let options = FirebaseOptions(contentsOfFile: file) else { return }
    DispatchQueue.main.async {
      self.takeBackgroundPushes()
      FirebaseApp.configure(options: options)
      Messaging.messaging().delegate = self
      UIApplication.shared.registerForRemoteNotifications()
    }
  }

  /// Only the app's delegate hears of them, and that is Tauri's.
  private func takeBackgroundPushes() {
    typealias Done = @convention(block) (UIBackgroundFetchResult) -> Void
    let take: @convention(block) (AnyObject, UIApplication, [AnyHashable: Any], @escaping Done) -> Void = { _, _, push, done in
      if let text = push["stopa"] { Core.signal("push", ["text": text]) }
      DispatchQueue.main.asyncAfter(deadline: .now() + 10) { done(.newData) }
    }
    let name: Selector = NSSelectorFromString("application:didReceiveRemoteNotification:fetchCompletionHandler:")
    class_addMethod(object_getClass(UIApplication.shared.delegate), name, imp_implementationWithBlock(take), "v@:@@@?")
  }

  func messaging(_ messaging: Messaging, didReceiveRegistrationToken token: String?) {
    self.token = token
    centre.getNotificationSettings { self.announceToken($0) }
  }

  func announceToken(_ settings: UNNotificationSettings) {
    guard let token = token else { return }
    Core.signal("token", ["token": token, "allows_critical": settings.criticalAlertSetting == .enabled])
  }

  func name(_ order: Order) {
    let show = UNNotificationAction(identifier: "show", title: text(order, "show"), options: [.foreground])
    let silence = UNNotificationAction(identifier: "silence", title: text(order, "silence"))
    centre.setNotificationCategories(
      Set(categories.map { UNNotificationCategory(identifier: $0, actions: [show, silence], intentIdentifiers: []) }))
  }

  private func text(_ order: Order, _ key: String) -> String { (order[key] as? String) ?? "" }

  private func content(_ order: Order) -> UNMutableNotificationContent {
    let content = UNMutableNotificationContent()
    content.title = text(order, "title")
    content.body = text(order, "body")
    content.sound = .default
    return content
  }

  func notify(_ order: Order) {
    centre.add(UNNotificationRequest(identifier: "notice", content: content(order), trigger: nil))
  }

  func sound(_ order: Order) {
    sounding += 1
    let own: Int = sounding
    centre.getNotificationSettings { settings in
      let alarm: UNMutableNotificationContent = self.content(order)
      let file = UNNotificationSoundName("alarm.wav")
      let isCritical: Bool = settings.criticalAlertSetting == .enabled
      alarm.sound = isCritical ? .criticalSoundNamed(file, withAudioVolume: 1) : UNNotificationSound(named: file)
      alarm.interruptionLevel = isCritical ? .critical : .timeSensitive
      alarm.categoryIdentifier = "page"
      DispatchQueue.main.async {
        // It may have been silenced meanwhile.
        guard self.sounding == own else { return }
        for (index, id) in self.repeats.enumerated() {
          let trigger = UNTimeIntervalNotificationTrigger(timeInterval: 0.1 + 30 * Double(index), repeats: false)
          self.centre.add(UNNotificationRequest(identifier: id, content: alarm, trigger: trigger))
        }
      }
    }
  }

  func quiet() {
    // At the start nothing has sounded here, and a push that is sounding must go on.
    let hasSounded: Bool = sounding > 0
    sounding += hasSounded ? 1 : 0
    centre.removePendingNotificationRequests(withIdentifiers: repeats)
    guard hasSounded else { return }
    centre.getDeliveredNotifications { shown in
      let alarms: [UNNotification] = shown.filter { self.categories.contains($0.request.content.categoryIdentifier) }
      self.centre.removeDeliveredNotifications(withIdentifiers: alarms.map { $0.request.identifier })
    }
  }

  func userNotificationCenter(
    _ center: UNUserNotificationCenter, willPresent notification: UNNotification,
    withCompletionHandler done: @escaping (UNNotificationPresentationOptions) -> Void
  ) {
    if let text = notification.request.content.userInfo["stopa"] { Core.signal("push", ["text": text]) }
    done([.banner, .list, .sound])
  }

  func userNotificationCenter(
    _ center: UNUserNotificationCenter, didReceive response: UNNotificationResponse,
    withCompletionHandler done: @escaping () -> Void
  ) {
    let push: Any? = response.notification.request.content.userInfo["stopa"]
    if response.actionIdentifier == "silence" {
      Core.signal("silence", ["push": push ?? NSNull()])
    } else if let text = push {
      Core.signal("push", ["text": text])
    }
    // Time to tell the server.
    DispatchQueue.main.asyncAfter(deadline: .now() + 5, execute: done)
  }
}
