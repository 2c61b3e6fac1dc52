//! Why statements fail as printed. Claims that share a cause count as one.

pub const THIRD_RULE: &str = "The third rule of Figure 4 cancels two boundaries that its last rule \
                              would make strict, so a program can have two results.";

/// This is [`THIRD_RULE`] again, for a statement that the paper does not make.
pub const RULES_OVERLAP: &str = "Two rules of Figure 4 overlap and can lead to different results; \
                                 the paper does not claim that the figure is deterministic.";

pub const RELATED_BUT_APART: &str = "As we read the damaged Figure 7, it relates two call-by-value \
                                     terms that the third rule of Figure 4 tells apart.";

pub const VALUE_VARIABLES: &str = "In our copy, Definition 2.5 puts a CPS computation for a \
                                   call-by-value variable, where the translation expects a value.";

pub const SOME_VALUE: &str = "In our copy, Figure 7 asks only for some numeral that both terms or \
                              neither reach, which any two terms of type ℕ have.";

pub const TWO_ANSWER_TYPES: &str = "At a function type, imp uses a CPS computation at two answer \
                                    types, which simple types do not allow.";

pub const EXP_IS_LAZY: &str = "At type ℕ, exp passes x + 0 to a call-by-name continuation, which \
                               may return without evaluating x. So Lemma 4.1 fails, and with it \
                               one step in the proof of Lemma 4.2.";

pub const NO_ADDITION: &str = "Without the addition that section 4 uses and Figure 1 lacks, only \
                               call by value can evaluate a number and return another.";
