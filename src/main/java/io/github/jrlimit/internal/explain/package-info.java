/**
 * Says which bound a failure came from. {@code FailureReader} finds its symptom, {@code Explainer}
 * has the suspects of each symptom, {@code Suspect} weighs the evidence, and {@code Wording} writes
 * the answer.
 */
package io.github.jrlimit.internal.explain;
