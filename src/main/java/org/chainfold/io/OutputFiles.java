package org.chainfold.io;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.GZIPOutputStream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.io.text.FileFaults;
import org.chainfold.linalg.Internal;

/**
 * Writes a group of files whole or not at all. Each goes to a temporary file beside its place, and
 * they are moved there once all are complete. An interrupt of the JVM removes the temporary ones.
 */
@Internal
public final class OutputFiles {
  /** Writes one file's text. */
  @FunctionalInterface
  public interface Content {
    /** Writes the text. */
    void writeTo(Writer out) throws IOException;
  }

  /** Writes one file's bytes. */
  @FunctionalInterface
  public interface Bytes {
    /** Writes them. */
    void writeTo(OutputStream out) throws IOException;
  }

  private static final AtomicLong SERIAL = new AtomicLong();

  private final Map<Path, Bytes> contents = new LinkedHashMap<>();
  private final Map<Path, Path> pending = new LinkedHashMap<>();
  private boolean abandoned;

  /** Adds a file to the group. */
  public OutputFiles add(Path path, Content content) {
    return addBytes(
        path,
        bytes -> {
          Writer out = new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8));
          content.writeTo(out);
          out.flush();
        });
  }

  /** Adds a file that is no text. */
  public OutputFiles addBytes(Path path, Bytes content) {
    contents.put(path, content);
    return this;
  }

  /** Adds a file whose text is at hand. */
  public OutputFiles add(Path path, String text) {
    return add(path, out -> out.write(text));
  }

  /** Refuses, before long work, a place that cannot take about so many bytes. */
  public static void requireWritable(Path path, long bytes) {
    if (Files.isDirectory(path)) {
      throw new InputException("this is a folder; name a file in it").at(path.toString());
    } else if (isDevice(path)) {
      return;
    }
    try {
      Path place = realPlace(path);
      if (Files.exists(place) && !Files.isWritable(place)) {
        throw new AccessDeniedException(path.toString());
      }
      Path probe = Files.createFile(temporaryBeside(place));
      long free = probe.toFile().getUsableSpace();
      Files.delete(probe);
      if (free < bytes) {
        throw new IOException(
            "the disk has too little room for its " + Numbers.bytes((double) bytes));
      }
    } catch (IOException e) {
      throw FileFaults.writing(path, e);
    }
  }

  /** Makes a folder and those above it, and checks that it takes files. */
  public static void requireFolder(Path folder) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw FileFaults.writing(folder, e);
    }
    requireWritable(folder.resolve("file"), 1);
  }

  private static boolean isDevice(Path path) {
    return (Files.exists(path) && !Files.isRegularFile(path))
        || path.startsWith("/dev/fd")
        || path.equals(Path.of("/dev/stdout"));
  }

  private static Path realPlace(Path path) throws IOException {
    return Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
  }

  private static Path temporaryBeside(Path place) {
    return place.resolveSibling(
        ".chainfold-" + ProcessHandle.current().pid() + "-" + SERIAL.incrementAndGet() + ".tmp");
  }

  /** Writes the group. A name that ends in .gz is compressed. */
  public void write() {
    Thread cleanUp = new Thread(this::abandon);
    try {
      Runtime.getRuntime().addShutdownHook(cleanUp);
    } catch (IllegalStateException shuttingDown) {
      throw new CancellationException("interrupted before writing");
    }
    try {
      contents.forEach(this::writeOne);
      moveIntoPlace();
    } finally {
      abandon();
      try {
        Runtime.getRuntime().removeShutdownHook(cleanUp);
      } catch (IllegalStateException shuttingDown) {
        // The hook is running already, and finds nothing left to do.
      }
    }
  }

  private void writeOne(Path path, Bytes content) {
    try (OutputStream file = open(path);
        OutputStream out =
            new BufferedOutputStream(
                path.toString().toLowerCase(Locale.ROOT).endsWith(".gz")
                    ? new GZIPOutputStream(file)
                    : file)) {
      content.writeTo(out);
    } catch (IOException e) {
      throw FileFaults.writing(path, e);
    }
  }

  private synchronized OutputStream open(Path path) throws IOException {
    if (abandoned) {
      throw new CancellationException("interrupted while writing " + path);
    } else if (isDevice(path)) {
      return Files.newOutputStream(path, StandardOpenOption.APPEND);
    }
    Path place = realPlace(path);
    Path temporary = temporaryBeside(place);
    pending.put(temporary, place);
    return Files.newOutputStream(temporary, StandardOpenOption.CREATE_NEW);
  }

  private synchronized void moveIntoPlace() {
    for (Map.Entry<Path, Path> move : pending.entrySet()) {
      try {
        if (Files.exists(move.getValue())
            && move.getValue().getFileSystem().supportedFileAttributeViews().contains("posix")) {
          Files.setPosixFilePermissions(
              move.getKey(), Files.getPosixFilePermissions(move.getValue()));
        }
        Files.move(move.getKey(), move.getValue(), StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException e) {
        throw FileFaults.writing(move.getValue(), e);
      }
    }
    pending.clear();
  }

  private synchronized void abandon() {
    abandoned = true;
    pending.keySet().forEach(temporary -> temporary.toFile().delete());
    pending.clear();
  }
}
