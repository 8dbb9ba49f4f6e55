package io.github.jrlimit.internal.explain;

import java.util.Optional;

/**
 * What was read from a failure.
 *
 * @param bytes how much memory was asked for; 0 if the failure does not say
 */
record Complaint(Symptom symptom, long bytes) {
  static Optional<Complaint> of(Symptom symptom) {
    return Optional.of(new Complaint(symptom, 0));
  }
}
