import Foundation
import StopaCore
import Tauri

typealias Order = [String: Any]

/// Starts the Rust side and carries out its orders.
enum Core {
  static let receiver: Receiver = Receiver()
  static let alarm: Alarm = Alarm()

  static func start() {
    let library: URL = FileManager.default.urls(for: .libraryDirectory, in: .userDomainMask)[0]
    var folder: URL = library.appendingPathComponent("Application Support/Stopa")
    stopa_start(folder.path)
    // A backup would put this phone's identity and login on another.
    var values: URLResourceValues = URLResourceValues()
    values.isExcludedFromBackup = true
    try? folder.setResourceValues(values)
    signal("sounds", ["folder": library.appendingPathComponent("Sounds").path])
    alarm.listen()
    Thread.detachNewThread {
      stopa_follow_orders { json in
        guard let json = json else { return }
        let parsed: Any? = try? JSONSerialization.jsonObject(with: Data(String(cString: json).utf8))
        if let order = parsed as? Order { DispatchQueue.main.async { Core.obey(order) } }
      }
    }
  }

  static func signal(_ name: String, _ fields: [String: Any] = [:]) {
    var all: [String: Any] = fields
    all["signal"] = name
    guard let json = try? JSONSerialization.data(withJSONObject: all) else { return }
    stopa_signal(String(decoding: json, as: UTF8.self))
  }

  private static func obey(_ order: Order) {
    switch order["order"] as? String {
    case "names": alarm.name(order)
    case "duty": receiver.follow(order)
    case "rest": receiver.follow([:])
    case "locate": receiver.locate()
    case "alarm": alarm.sound(order)
    case "quiet": alarm.quiet()
    case "notify": alarm.notify(order)
    case "errand": Errands.run(order)
    default: break
    }
  }
}

class FieldPlugin: Plugin {}

@_cdecl("init_plugin_field")
func initPlugin() -> Plugin {
  Core.start()
  return FieldPlugin()
}
