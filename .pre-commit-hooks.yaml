# Both run serially, because files of one target must be planned together.
- id: xctest-migrate-check
  name: no new XCTest
  description: Fails on XCTest that can move to Swift Testing, and on assertions that check nothing.
  entry: xctest-migrate --check
  language: node
  types: [swift]
  require_serial: true
- id: xctest-migrate
  name: migrate XCTest to Swift Testing
  description: Migrates the staged test files.
  entry: xctest-migrate
  language: node
  types: [swift]
  require_serial: true
