//! Trellys.
