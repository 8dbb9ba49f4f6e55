name: CI
on: [push, pull_request]
permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest]
        jdk: [22, 25]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: ${{ matrix.jdk }}
          cache: maven
      - if: matrix.os == 'ubuntu-latest' && matrix.jdk == 25
        run: .ci/run
      - if: matrix.os != 'ubuntu-latest' || matrix.jdk != 25
        run: mvn -B verify

  freebsd:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: vmactions/freebsd-vm@v1
        with:
          usesh: true
          prepare: |
            pkg install -y openjdk25 maven
            mount -t fdescfs fdesc /dev/fd
            mount -t procfs proc /proc
          run: JAVA_HOME=/usr/local/openjdk25 mvn -B verify
