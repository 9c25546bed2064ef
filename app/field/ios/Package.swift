// swift-tools-version:5.9
import PackageDescription

let package = Package(
  name: "tauri-plugin-field",
  platforms: [.macOS(.v10_15), .iOS(.v16)],
  products: [.library(name: "tauri-plugin-field", type: .static, targets: ["tauri-plugin-field"])],
  dependencies: [
    .package(name: "Tauri", path: "../.tauri/tauri-api"),
    .package(url: "https://github.com/firebase/firebase-ios-sdk", from: "11.0.0"),
  ],
  targets: [
    .target(name: "StopaCore", path: "Core"),
    .target(
      name: "tauri-plugin-field",
      dependencies: ["StopaCore", "Tauri", .product(name: "FirebaseMessaging", package: "firebase-ios-sdk")],
      path: "Sources"),
  ]
)
