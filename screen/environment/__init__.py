"""Wave spectra, kinematics and the long-term sea."""
