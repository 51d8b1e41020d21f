"""The chapters' helpers, the audit and the build. Not public: it changes with the book."""
