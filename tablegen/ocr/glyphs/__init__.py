"""The second reader, which learns the shapes of the digits from the page itself."""
