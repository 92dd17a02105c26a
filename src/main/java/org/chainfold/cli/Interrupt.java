package org.chainfold.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Holds the JVM back after Ctrl-C, for a moment, so that a command can print what it has proved.
 */
final class Interrupt implements AutoCloseable {
  private static final long GRACE_SECONDS = 5;

  private final CountDownLatch finished = new CountDownLatch(1);
  private final Thread hook = new Thread(this::hold);
  private volatile boolean hasCome;

  /** Until this is called, Ctrl-C ends the JVM at once. */
  void listen() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  boolean hasCome() {
    return hasCome;
  }

  private void hold() {
    hasCome = true;
    try {
      finished.await(GRACE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    finished.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // The hook is running, and has just been let go.
    }
  }
}
