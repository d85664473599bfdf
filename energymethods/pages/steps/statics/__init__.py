"""The steps that need only statics: reactions, joints, cuts and stresses."""
