property_fall: 30 %
